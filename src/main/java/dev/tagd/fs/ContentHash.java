package dev.tagd.fs;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The hash of a whole file, with its algorithm. */
public final class ContentHash implements Comparable<ContentHash> {
  private final byte[] bytes;

  private ContentHash(byte[] bytes) {
    this.bytes = bytes;
  }

  public static ContentHash of(HashAlgorithm algorithm, byte[] digest) {
    return new ContentHash(
        ByteBuffer.allocate(digest.length + 1).put((byte) algorithm.code()).put(digest).array());
  }

  /** Reads what {@link #toBytes} gave. */
  public static ContentHash fromBytes(byte[] bytes) {
    return new ContentHash(bytes.clone());
  }

  public byte[] toBytes() {
    return bytes.clone();
  }

  public HashAlgorithm algorithm() {
    return HashAlgorithm.ofCode(bytes[0]);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ContentHash hash && Arrays.equals(bytes, hash.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public int compareTo(ContentHash other) {
    return Arrays.compareUnsigned(bytes, other.bytes);
  }

  /** As {@code sha256:9f86...}. */
  @Override
  public String toString() {
    return algorithm().label() + ":" + HexFormat.of().formatHex(bytes, 1, bytes.length);
  }
}
