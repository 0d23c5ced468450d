package dev.tagd.state;

import dev.tagd.fs.Bytes;
import dev.tagd.fs.HashAlgorithm;
import java.nio.ByteBuffer;

/** Makes a number that stands for a text, the same on every machine. */
public final class Digest {
  private Digest() {}

  public static long of(String text) {
    return ByteBuffer.wrap(HashAlgorithm.SHA256.hash(Bytes.encode(text)).toBytes()).getLong(1);
  }
}
