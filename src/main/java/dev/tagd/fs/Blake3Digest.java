package dev.tagd.fs;

import java.security.MessageDigest;
import org.apache.commons.codec.digest.Blake3;

/** BLAKE3, which the JDK lacks, behind the JDK's interface. */
final class Blake3Digest extends MessageDigest {
  private static final int LENGTH = 32;

  private final Blake3 state = Blake3.initHash();

  Blake3Digest() {
    super("BLAKE3");
  }

  @Override
  protected void engineUpdate(byte input) {
    state.update(new byte[] {input});
  }

  @Override
  protected void engineUpdate(byte[] input, int offset, int length) {
    state.update(input, offset, length);
  }

  @Override
  protected byte[] engineDigest() {
    byte[] digest = state.doFinalize(LENGTH);
    state.reset();
    return digest;
  }

  @Override
  protected void engineReset() {
    state.reset();
  }
}
