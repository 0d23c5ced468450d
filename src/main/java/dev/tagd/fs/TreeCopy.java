package dev.tagd.fs;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Copies a file, symlink or tree to a free name, with its times, mode, owner and attributes. */
final class TreeCopy {
  private static final int SETUID_SETGID = 06000;

  private final String temporaryName;
  private final boolean keepHardLinks;

  /** Where the first name of each file that has several was copied to, below {@link #top}. */
  private final Map<List<Long>, FilePath> firstNames = new HashMap<>();

  private @Nullable Pinned top;

  /** Each file of a tree has {@code temporaryName} until it is whole. */
  TreeCopy(String temporaryName, boolean keepHardLinks) {
    this.temporaryName = temporaryName;
    this.keepHardLinks = keepHardLinks;
  }

  /** Each file is read back and synced. After a failure, what was made so far is left. */
  Copied copy(DirEntry from, DirEntry to) throws IOException {
    FileStat stat = from.requireStat();
    if (stat.isLink()) {
      Files.createSymbolicLink(to.route().toPath(), Files.readSymbolicLink(from.route().toPath()));
      giveLinkTo(stat, to);
      return Copied.single(stat);
    }
    try (Pinned source = from.folder().open(from.name())) {
      FileStat held = source.stat();
      if (!held.isFile() && !held.isFolder()) {
        throw new IOException(from.path() + " is not a file, folder or symlink");
      }
      return held.isFile() ? copyFile(source, held, to) : copyFolder(source, held, to);
    }
  }

  private Copied copyFile(Pinned source, FileStat stat, DirEntry to) throws IOException {
    try (FileChannel in = FileChannel.open(source.route().toPath());
        Pinned copy = to.folder().create(to.name());
        FileChannel out = FileChannel.open(copy.route().toPath(), StandardOpenOption.WRITE)) {
      long done = 0;
      for (long more = 1; more > 0; done += more) {
        more = in.transferTo(done, Long.MAX_VALUE - done, out);
      }
      if (Files.mismatch(source.route().toPath(), copy.route().toPath()) >= 0) {
        throw new IOException(
            "the copy of " + source.path() + " differs from it; it may be in use");
      }
      boolean lost = copyDetails(source, stat, copy);
      out.force(true);
      return new Copied(stat, Map.of(), lost);
    }
  }

  /** The new folder is closed to others until it is full, so nothing in it can be swapped. */
  private Copied copyFolder(Pinned source, FileStat stat, DirEntry to) throws IOException {
    List<String> names = Folders.list(source.route());
    Files.createDirectory(
        to.route().toPath(),
        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    try (Pinned copy = to.folder().openFolder(to.name())) {
      if (!Folders.list(copy.route()).isEmpty()) {
        throw new FileAlreadyExistsException(to.path().text());
      }
      top = top == null ? copy : top;
      Map<String, Copied> children = new TreeMap<>();
      for (String name : names) {
        // Through a second mount, the source can hold the very copy that is being made.
        if (!name.equals(temporaryName)) {
          children.put(name, copyChild(source.name(name), copy.name(name)));
        }
      }
      boolean lost = copyDetails(source, stat, copy);
      copy.sync();
      return new Copied(stat, children, lost);
    }
  }

  private Copied copyChild(DirEntry from, DirEntry to) throws IOException {
    try {
      FileStat stat = from.requireStat();
      if (!stat.isFile()) {
        return copy(from, to);
      }
      if (keepHardLinks && stat.links() > 1 && linkToFirstName(stat, to)) {
        return Copied.single(stat);
      }
      DirEntry temporary = to.sibling(temporaryName);
      Copied copied = copy(from, temporary);
      Removals.rename(temporary, to);
      return copied;
    } catch (FileAlreadyExistsException e) {
      throw new IOException(
          "that drive takes " + from.path() + " and another name there for one", e);
    } catch (FileSystemException e) {
      throw new IOException(from.path() + ": " + Reasons.of(e), e);
    }
  }

  /**
   * A symlink cannot be held open, so this is done only where nobody can swap it: in a new tree.
   */
  private boolean giveLinkTo(FileStat owner, DirEntry link) {
    try {
      if (top != null) {
        Files.setAttribute(
            link.route().toPath(), "unix:gid", owner.group(), LinkOption.NOFOLLOW_LINKS);
        Files.setAttribute(
            link.route().toPath(), "unix:uid", owner.owner(), LinkOption.NOFOLLOW_LINKS);
      }
      return top != null;
    } catch (IOException refused) {
      return false;
    }
  }

  private boolean linkToFirstName(FileStat stat, DirEntry to) {
    Pinned folder = requireNonNull(top);
    FilePath first =
        firstNames.putIfAbsent(
            List.of(stat.device(), stat.stamp().inode()),
            folder.route().resolve(to.path().below(folder.path())));
    try {
      return first != null && Files.createLink(to.route().toPath(), first.toPath()) != null;
    } catch (IOException noHardLinks) {
      return false;
    }
  }

  /** Returns whether an attribute could not be copied. */
  private static boolean copyDetails(Pinned source, FileStat stat, Pinned copy) throws IOException {
    boolean lost = false;
    for (String name : attributesOf(source)) {
      try {
        Xattrs.set(copy.route(), name, Xattrs.get(source.route(), name));
      } catch (IOException refused) {
        lost = true;
      }
    }
    Files.setLastModifiedTime(
        copy.route().toPath(), FileTime.from(stat.stamp().mtime(), TimeUnit.NANOSECONDS));
    boolean sameGroup = copy.trySet("gid", stat.group());
    boolean sameOwners = copy.trySet("uid", stat.owner()) && sameGroup;
    copy.trySet("mode", stat.mode() & 07777 & (sameOwners ? ~0 : ~SETUID_SETGID));
    return lost;
  }

  /** Security labels are left out: the system gives a new file those of its place. */
  private static List<String> attributesOf(Pinned source) throws IOException {
    try {
      return Xattrs.list(source.route()).stream()
          .filter(name -> !name.startsWith("security."))
          .toList();
    } catch (Xattrs.UnsupportedException none) {
      return List.of();
    }
  }
}
