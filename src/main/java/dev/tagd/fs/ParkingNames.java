package dev.tagd.fs;

import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The names that a file has while it is between two others. It may be the only copy, so they are
 * not hidden, keep the file's ending, and are never cleared away.
 */
public final class ParkingNames {
  private static final String PREFIX = "tagd-moving-";

  private ParkingNames() {}

  /** The same in every run, so that tags which a killed run wrote ahead meet their file. */
  public static String steady(String name) {
    String hash = HashAlgorithm.SHA256.hash(Bytes.encode(name)).toString();
    return PREFIX + hash.substring(hash.length() - 12) + ending(name);
  }

  /** One that no other file has. */
  public static String fresh(String name) {
    return PREFIX
        + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong())
        + ending(name);
  }

  private static String ending(String name) {
    String ending = name.substring(Math.max(0, name.lastIndexOf('.')));
    return ending.matches("\\.\\w{1,8}") ? ending : "";
  }
}
