package dev.tagd.fs;

import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Renames, links and copies that never replace a file unasked, and never leave half of one. */
public final class FileMoves {
  private static final int EXDEV = 18;
  private static final int EEXIST = 17;

  private FileMoves() {}

  /** Returns false if the two paths are on different file systems. */
  public static boolean rename(FilePath from, FilePath to, boolean replace) throws IOException {
    int errno = replace ? -1 : Exclusive.rename(from, to);
    if (errno == 0 || errno == EXDEV) {
      return errno == 0;
    }
    if (errno == EEXIST || (!replace && FileStat.of(to) != null)) {
      throw new FileAlreadyExistsException(to.text());
    }
    try {
      Files.move(from.toPath(), to.toPath(), StandardCopyOption.ATOMIC_MOVE);
      return true;
    } catch (java.nio.file.AtomicMoveNotSupportedException e) {
      return false;
    }
  }

  public static void link(FilePath from, FilePath to, boolean replace) throws IOException {
    create(to, replace, temporary -> Files.createLink(temporary.toPath(), from.toPath()));
  }

  public static void symlink(FilePath from, FilePath to, boolean replace) throws IOException {
    create(to, replace, temporary -> Files.createSymbolicLink(temporary.toPath(), from.toPath()));
  }

  /** Copies a file or a tree with its times and attributes, reads the copy back, and syncs it. */
  public static void copy(FilePath from, FilePath to, boolean replace) throws IOException {
    create(to, replace, temporary -> copyTree(from, temporary));
    AtomicFile.sync(to.parent());
  }

  /** Removes a file or a tree. Symlinks are removed, not followed. */
  public static void delete(FilePath path) throws IOException {
    FileStat stat = FileStat.of(path);
    for (String name : stat != null && stat.isFolder() ? Folders.list(path) : List.<String>of()) {
      delete(path.child(name));
    }
    if (stat != null) {
      Files.delete(path.toPath());
    }
  }

  /** Whether two regular files hold the same bytes. */
  public static boolean sameContent(FilePath a, FilePath b) throws IOException {
    return Files.mismatch(a.toPath(), b.toPath()) < 0;
  }

  private interface Creation {
    void at(FilePath temporary) throws IOException;
  }

  /** The temporary name follows from the target's, so a rerun clears what a killed run left. */
  private static void create(FilePath to, boolean replace, Creation creation) throws IOException {
    FilePath temporary = to.parent().child(AtomicFile.of(to).temporaryName());
    delete(temporary);
    try {
      creation.at(temporary);
      rename(temporary, to, replace);
    } finally {
      delete(temporary);
    }
  }

  private static void copyTree(FilePath from, FilePath to) throws IOException {
    FileStat stat = FileStat.of(from);
    if (stat == null || !(stat.isFile() || stat.isFolder() || stat.isLink())) {
      throw stat == null
          ? new NoSuchFileException(from.text())
          : new IOException(from + " is not a file, folder or symlink");
    }
    Files.copy(
        from.toPath(), to.toPath(), StandardCopyOption.COPY_ATTRIBUTES, LinkOption.NOFOLLOW_LINKS);
    if (stat.isFolder()) {
      Files.setAttribute(to.toPath(), "unix:mode", stat.mode() | 0700);
      for (String name : Folders.list(from)) {
        copyTree(from.child(name), to.child(name));
      }
      Files.setAttribute(to.toPath(), "unix:mode", stat.mode());
    }
    if (!stat.isLink()) {
      Files.setLastModifiedTime(
          to.toPath(), FileTime.from(stat.stamp().mtime(), TimeUnit.NANOSECONDS));
      try (FileChannel written = FileChannel.open(to.toPath())) {
        written.force(true);
      }
    }
    if (stat.isFile() && !sameContent(from, to)) {
      throw new IOException("the copy of " + from + " differs from it");
    }
  }

  /** A rename that fails if the target exists, where the system has one. */
  private static final class Exclusive {
    private static final int AT_FDCWD = -100;
    private static final int RENAME_NOREPLACE = 1;
    private static final boolean AVAILABLE;

    static {
      boolean bound = Platform.isLinux();
      try {
        Libc.bind(Exclusive.class);
      } catch (UnsatisfiedLinkError e) {
        bound = false;
      }
      AVAILABLE = bound;
    }

    /** Returns 0, an error number, or -1 if it was not tried. */
    static int rename(FilePath from, FilePath to) {
      if (!AVAILABLE) {
        return -1;
      }
      return renameat2(
                  AT_FDCWD,
                  Bytes.terminated(from.text()),
                  AT_FDCWD,
                  Bytes.terminated(to.text()),
                  RENAME_NOREPLACE)
              == 0
          ? 0
          : Libc.errno();
    }

    private static native int renameat2(
        int fromFolder, byte[] from, int toFolder, byte[] to, int flags);
  }
}
