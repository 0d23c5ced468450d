package dev.tagd.fs;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The hash of a whole file, with its algorithm. */
public final class ContentHash implements Comparable<ContentHash> {
  /** So much of a digest tells contents apart in records, and in the table of states. */
  public static final int SHORT_BYTES = 12;

  private final byte[] bytes;
  private final int hashCode;

  private ContentHash(byte[] bytes) {
    this.bytes = bytes;
    this.hashCode = Arrays.hashCode(bytes);
  }

  public static ContentHash of(HashAlgorithm algorithm, byte[] digest) {
    byte[] bytes = new byte[digest.length + 1];
    bytes[0] = (byte) algorithm.code();
    System.arraycopy(digest, 0, bytes, 1, digest.length);
    return new ContentHash(bytes);
  }

  /** Reads what {@link #toBytes} gave. */
  public static ContentHash fromBytes(byte[] bytes) {
    return new ContentHash(Arrays.copyOf(bytes, bytes.length));
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, bytes.length);
  }

  /** Its algorithm and its first {@link #SHORT_BYTES}. */
  public ContentHash shortened() {
    return bytes.length <= 1 + SHORT_BYTES
        ? this
        : new ContentHash(Arrays.copyOf(bytes, 1 + SHORT_BYTES));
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
    return hashCode;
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
