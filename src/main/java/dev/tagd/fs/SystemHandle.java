package dev.tagd.fs;

import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * On Linux, a descriptor. It is reached through {@code /proc/self/fd}, which the JDK's own calls
 * accept. Where that is missing, as on macOS, nothing is held and the path is used as it is.
 */
final class SystemHandle implements Disk.Handle {
  private static final boolean BY_DESCRIPTOR =
      Statx.AVAILABLE
          && !Platform.isMIPS()
          && !Platform.isSPARC()
          && Files.isDirectory(Path.of("/proc/self/fd"));
  private static final boolean ARM_FLAGS = Platform.isARM() || Platform.isPPC();
  private static final int O_DIRECTORY = ARM_FLAGS ? 040000 : 0200000;
  private static final int O_NOFOLLOW = ARM_FLAGS ? 0100000 : 0400000;
  private static final int O_CREAT_EXCL = 0300;
  private static final int O_CLOEXEC = 02000000;
  private static final int O_PATH = 010000000;

  private final Disk disk;
  private final FilePath route;
  private OptionalInt descriptor;

  private SystemHandle(Disk disk, FilePath route, OptionalInt descriptor) {
    this.disk = disk;
    this.route = route;
    this.descriptor = descriptor;
  }

  static SystemHandle open(Disk disk, FilePath path, Disk.Holding how) throws IOException {
    if (!BY_DESCRIPTOR) {
      if (how == Disk.Holding.NEW_FILE) {
        Files.createFile(
            path.toPath(),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
      } else if (how == Disk.Holding.FOLDER
          && !Files.isDirectory(path.toPath(), LinkOption.NOFOLLOW_LINKS)) {
        throw new NotDirectoryException(path.text());
      }
      return new SystemHandle(disk, path, OptionalInt.empty());
    }
    int flags =
        switch (how) {
          case ANYTHING -> O_PATH | O_NOFOLLOW;
          case FOLDER -> O_PATH | O_NOFOLLOW | O_DIRECTORY;
          case NEW_FILE -> O_CREAT_EXCL;
        };
    int opened =
        Linux.openat(Statx.AT_FDCWD, Bytes.terminated(path.text()), flags | O_CLOEXEC, 0600);
    if (opened < 0) {
      throw Libc.failure(path, Libc.errno());
    }
    return new SystemHandle(disk, new FilePath("/proc/self/fd/" + opened), OptionalInt.of(opened));
  }

  @Override
  public FilePath route() {
    return route;
  }

  @Override
  public @Nullable FileStat stat() throws IOException {
    return descriptor.isPresent()
        ? Statx.stat(descriptor.getAsInt(), "", false, route)
        : disk.stat(route, false);
  }

  @Override
  public void close() {
    descriptor.ifPresent(Linux::close);
    descriptor = OptionalInt.empty();
  }

  private static final class Linux {
    static {
      Libc.bind(Linux.class);
    }

    static native int openat(int folder, byte[] name, int flags, int mode);

    static native void close(int descriptor);
  }
}
