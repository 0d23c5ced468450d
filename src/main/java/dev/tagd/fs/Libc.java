package dev.tagd.fs;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Binds native methods to the C library, and turns its error numbers into exceptions. */
final class Libc {
  static final boolean MAC = System.getProperty("os.name", "").startsWith("Mac");
  static final int ENOENT = 2;
  static final int EEXIST = 17;
  static final int EXDEV = 18;
  static final int ENOTDIR = 20;
  static final int ERANGE = 34;
  static final int ENOATTR = MAC ? 93 : 61;
  static final int ENOTSUP = MAC ? 45 : 95;

  static {
    // Without a path, JNA starts ldconfig to look for one. The C library is loaded already.
    System.getProperties().putIfAbsent("jna.platform.library.path", "/usr/lib");
    bind(Libc.class);
  }

  private Libc() {}

  static void bind(Class<?> type) {
    Native.register(type, NativeLibrary.getProcess());
  }

  static int errno() {
    return Native.getLastError();
  }

  static IOException failure(FilePath path, int errno) {
    return switch (errno) {
      case ENOENT -> new NoSuchFileException(path.text());
      case EEXIST -> new FileAlreadyExistsException(path.text());
      default -> new FileSystemException(path.text(), null, strerror(errno));
    };
  }

  private static native String strerror(int errno);
}
