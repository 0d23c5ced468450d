package dev.tagd.fs;

import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/**
 * A file or folder that is held open, so that a write reaches it even if its path is swapped for a
 * symlink meanwhile. No symlink is followed on the way to it.
 *
 * <p>On Linux it is reached through {@code /proc/self/fd}, which the JDK's own calls accept. Where
 * that is missing, as on macOS, the path is checked once and then used as it is.
 */
public final class Pinned implements AutoCloseable {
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
  private static final Pinned TOP = new Pinned(FilePath.TOP, -1);

  private final FilePath path;
  private final FilePath route;

  /** Negative if nothing is held open. */
  private int descriptor;

  private Pinned(FilePath path, int descriptor) {
    this.path = path;
    this.descriptor = descriptor;
    this.route = descriptor < 0 ? path : new FilePath("/proc/self/fd/" + descriptor);
  }

  /** Opens a folder whose path holds no symlink. */
  public static Pinned folder(FilePath path) throws IOException {
    if (path.isTop()) {
      return TOP;
    }
    try (Pinned parent = folder(path.parent())) {
      return parent.openFolder(path.name());
    }
  }

  /** As {@link #folder}, but creates those folders of the path that are missing. */
  public static Pinned createFolders(FilePath path) throws IOException {
    if (FileStat.of(path) != null) {
      return folder(path);
    }
    try (Pinned parent = createFolders(path.parent())) {
      try {
        Files.createDirectory(parent.name(path.name()).route().toPath());
      } catch (FileAlreadyExistsException createdMeanwhile) {
        return parent.openFolder(path.name());
      }
      return parent.openFolder(path.name());
    }
  }

  /** Where it was when it was opened. This is for messages. */
  public FilePath path() {
    return path;
  }

  /** The path to give to a system call. It is valid until this is closed. */
  public FilePath route() {
    return route;
  }

  public FileStat stat() throws IOException {
    FileStat stat = descriptor < 0 ? FileStat.of(path) : Statx.stat(descriptor, "", false, path);
    if (stat == null) {
      throw new NoSuchFileException(path.text());
    }
    return stat;
  }

  /** A name in this folder. Nothing need be there. */
  public DirEntry name(String name) {
    return new DirEntry(this, name);
  }

  /** Opens a file or folder in this folder. */
  public Pinned open(String name) throws IOException {
    Pinned child = open(name, O_PATH | O_NOFOLLOW);
    try {
      if (child.stat().isLink()) {
        throw isLink(name);
      }
      return child;
    } catch (IOException e) {
      child.close();
      throw e;
    }
  }

  /** Creates an empty file for its owner alone, unless the name is taken. */
  Pinned create(String name) throws IOException {
    if (!BY_DESCRIPTOR) {
      Files.createFile(
          path.child(name).toPath(),
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    }
    return open(name, O_CREAT_EXCL);
  }

  /** Opens a folder in this folder. */
  Pinned openFolder(String name) throws IOException {
    try {
      return BY_DESCRIPTOR ? open(name, O_PATH | O_NOFOLLOW | O_DIRECTORY) : open(name);
    } catch (IOException e) {
      FileStat there = FileStat.orNull(route.child(name), false);
      throw there != null && there.isLink() ? isLink(name) : e;
    }
  }

  /** Makes a file's bytes, or the names in a folder, durable. Returns false if that is refused. */
  boolean sync() {
    try (FileChannel channel = FileChannel.open(route.toPath())) {
      channel.force(true);
      return true;
    } catch (IOException unsupported) {
      return false;
    }
  }

  /** Only root may give a file away, and some file systems have neither owners nor modes. */
  boolean trySet(String attribute, int value) {
    try {
      Files.setAttribute(route.toPath(), "unix:" + attribute, value);
      return true;
    } catch (IOException refused) {
      return false;
    }
  }

  @Override
  public void close() {
    if (descriptor >= 0) {
      Linux.close(descriptor);
      descriptor = -1;
    }
  }

  private Pinned open(String name, int flags) throws IOException {
    if (!BY_DESCRIPTOR) {
      return new Pinned(path.child(name), -1);
    }
    int opened =
        descriptor < 0
            ? Linux.openat(
                Statx.AT_FDCWD, Bytes.terminated(route.child(name).text()), flags | O_CLOEXEC, 0600)
            : Linux.openat(descriptor, Bytes.terminated(name), flags | O_CLOEXEC, 0600);
    if (opened < 0) {
      throw Libc.failure(path.child(name), Libc.errno());
    }
    return new Pinned(path.child(name), opened);
  }

  private IOException isLink(String name) {
    return new FileSystemException(
        path.child(name).text(),
        null,
        path.child(name) + " is a symlink, which tagd does not write through");
  }

  private static final class Linux {
    static {
      Libc.bind(Linux.class);
    }

    static native int openat(int folder, byte[] name, int flags, int mode);

    static native void close(int descriptor);
  }
}
