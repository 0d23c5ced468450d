package dev.tagd.fs;

/** The operating system. */
public final class Os {
  public static final boolean MAC = System.getProperty("os.name", "").startsWith("Mac");

  private Os() {}
}
