package dev.tagd.fs;

import com.sun.jna.Platform;

/** Linux's rename that fails if the target exists. */
final class ExclusiveRename {
  private static final int RENAME_NOREPLACE = 1;
  private static final boolean AVAILABLE;

  static {
    boolean bound = Platform.isLinux();
    try {
      Libc.bind(ExclusiveRename.class);
    } catch (UnsatisfiedLinkError e) {
      bound = false;
    }
    AVAILABLE = bound;
  }

  private ExclusiveRename() {}

  /** Returns 0, an error number, or -1 if the system has no such call. */
  static int attempt(DirEntry from, DirEntry to) {
    if (!AVAILABLE) {
      return -1;
    }
    byte[] source = Bytes.terminated(from.route().text());
    byte[] target = Bytes.terminated(to.route().text());
    return renameat2(Statx.AT_FDCWD, source, Statx.AT_FDCWD, target, RENAME_NOREPLACE) == 0
        ? 0
        : Libc.errno();
  }

  private static native int renameat2(
      int fromFolder, byte[] from, int toFolder, byte[] to, int flags);
}
