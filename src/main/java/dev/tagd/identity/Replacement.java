package dev.tagd.identity;

import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStamp;
import dev.tagd.index.Entry;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** A missing file, and the file that has taken its path. It is judged at the end of a scan pass. */
public record Replacement(Entry old, Entry successor) {
  /** A program puts the new version in place within this of moving the old one aside. */
  private static final long ONE_SAVE_NANOS = TimeUnit.SECONDS.toNanos(5);

  /**
   * A file that was written within this of its rename is a new version, made under another name.
   */
  private static final long JUST_WRITTEN_NANOS = TimeUnit.MINUTES.toNanos(1);

  /** What happened. */
  public enum Verdict {
    /** The successor is a new version of the file, and takes its tags. */
    SAVED,
    /** Files traded places by being copied. They are matched by content instead. */
    TRADED,
    /** The old file lives on under another name. */
    MOVED,
    /** The old file is gone, and another that tagd knew has taken its name. */
    DISPLACED,
    /**
     * A new folder took the place of a folder or file, or a file that of a folder. Or a known file
     * came along with such a folder.
     */
    UNRELATED
  }

  /**
   * The sizes and mtimes that left a path, those that came to one, and the folders that were
   * replaced, in a whole pass.
   */
  public static final class Exchanges {
    private final Set<Shape> left = new HashSet<>();
    private final Set<Shape> came = new HashSet<>();
    private final Set<FilePath> folders = new HashSet<>();

    public void add(Replacement replacement) {
      if (replacement.old.isFolder()) {
        folders.add(replacement.old.path());
      }
      if (!new Shape(replacement.old.stamp()).equals(new Shape(replacement.successor.stamp()))) {
        left.add(new Shape(replacement.old.stamp()));
        came.add(new Shape(replacement.successor.stamp()));
      }
    }

    /** Notes a file that has lately gone, whether or not another took its path. */
    public void addMissing(FileStamp stamp) {
      left.add(new Shape(stamp));
    }
  }

  /** What a move across file systems, or by a sync tool, keeps of a file. */
  private record Shape(long size, long mtime) {
    Shape(FileStamp stamp) {
      this(stamp.size(), stamp.mtime());
    }
  }

  /** {@code sameInode} are the entries that have the old file's inode number. */
  public Verdict judge(Exchanges exchanges, List<Entry> sameInode) {
    if (old.isFolder() || successor.isFolder()) {
      // A restore, or a mount that numbers its inodes anew, keeps a folder's mtime.
      return old.isFolder() == successor.isFolder()
              && old.owner() == successor.owner()
              && old.stamp().mtime() == successor.stamp().mtime()
          ? Verdict.SAVED
          : Verdict.UNRELATED;
    }
    boolean cameFromElsewhere =
        !old.stamp().hasSizeAndTimeOf(successor.stamp())
            && exchanges.left.contains(new Shape(successor.stamp()));
    if (cameFromElsewhere && exchanges.came.contains(new Shape(old.stamp()))) {
      return Verdict.TRADED;
    }
    boolean another = !isVersionOfOld() && (cameFromElsewhere || (wasKnown() && !isJustWritten()));
    Optional<Entry> renamed = sameInode.stream().filter(this::isNewName).findFirst();
    if (renamed.isPresent()) {
      return !another && wasSetAside(renamed.get()) ? Verdict.SAVED : Verdict.MOVED;
    }
    if (!another) {
      return Verdict.SAVED;
    }
    return exchanges.folders.contains(old.place().folderPath())
        ? Verdict.UNRELATED
        : Verdict.DISPLACED;
  }

  /** Whether the successor has the old file's content, or an earlier one, as its backup does. */
  private boolean isVersionOfOld() {
    ContentHash hash = successor.content().hash();
    return hash != null
        && ((hash.equals(old.content().hash()) && old.stamp().size() == successor.stamp().size())
            || old.tagging().lineage().had(hash));
  }

  /** Whether the index had the successor before the pass that found it here. */
  private boolean wasKnown() {
    return successor.content().since() < old.replacedIn().orElseThrow()
        || !successor.tagging().lineage().former().isEmpty();
  }

  /**
   * A program's temporary file is younger than the file that it is to replace, and has no tags but
   * that one's.
   */
  private boolean isJustWritten() {
    return successor.content().since() > old.content().since()
        && hasNewMtime(successor.stamp())
        && successor.own().tags().stream().allMatch(tag -> old.own().tags().has(tag.key()));
  }

  /**
   * A save dates the new version now, or keeps the old one's date. A file from a card has its own.
   */
  private boolean isFresh() {
    return hasNewMtime(successor.stamp()) || successor.stamp().mtime() == old.stamp().mtime();
  }

  static boolean hasNewMtime(FileStamp stamp) {
    return stamp.ctime() - stamp.mtime() < JUST_WRITTEN_NANOS;
  }

  /**
   * Whether an entry is the old file itself. A hard link that {@link Sighting} entered as new in
   * this pass may be.
   */
  private boolean isNewName(Entry other) {
    return other.isPresent()
        && other.stamp().isSameFile(old.stamp())
        && !other.place().equals(old.place())
        && (old.heir().isPresent()
            ? old.heir().getAsLong() == other.id()
            : other.content().since() >= old.replacedIn().orElseThrow());
  }

  /** A rename sets the ctime, so that tells when the old file made way. */
  private boolean wasSetAside(Entry renamed) {
    long at = renamed.stamp().ctime();
    String name = renamed.place().name();
    // With a known or an old file in its place, only a name made from the old one tells a save.
    return BackupNames.isBackupOf(name, old.place().name())
        || (renamed.place().folder() == old.place().folder()
            && ((!wasKnown() && isFresh()) || BackupNames.isMadeFrom(name, old.place().name()))
            && Math.min(
                    Math.abs(successor.stamp().ctime() - at),
                    Math.abs(successor.stamp().birth() - at))
                <= ONE_SAVE_NANOS);
  }
}
