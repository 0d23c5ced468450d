package dev.tagd.identity;

import dev.tagd.index.Entry;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A missing file, and the file that has taken its path. It is judged at the end of a scan pass. */
public record Replacement(Entry old, Entry successor) {
  /** What happened. */
  public enum Verdict {
    /** The successor is a new version of the file, and takes its tags. */
    SAVED,
    /** Files traded places by being copied. They are matched by content instead. */
    TRADED,
    /** The old file lives on under another name. */
    MOVED,
    /** A folder took the place of a file, or the other way round. */
    UNRELATED
  }

  /** The sizes and mtimes that left a path, and those that came to one, in a whole pass. */
  public static final class Exchanges {
    private final Set<Shape> left = new HashSet<>();
    private final Set<Shape> came = new HashSet<>();

    public void add(Replacement replacement) {
      if (!new Shape(replacement.old).equals(new Shape(replacement.successor))) {
        left.add(new Shape(replacement.old));
        came.add(new Shape(replacement.successor));
      }
    }
  }

  /** What a move across file systems keeps of a file. */
  private record Shape(long size, long mtime) {
    Shape(Entry entry) {
      this(entry.stamp().size(), entry.stamp().mtime());
    }
  }

  /** {@code sameInode} are the entries that have the old file's inode number. */
  public Verdict judge(Exchanges exchanges, List<Entry> sameInode) {
    if (exchanges.came.contains(new Shape(old)) && exchanges.left.contains(new Shape(successor))) {
      return Verdict.TRADED;
    }
    if (!old.isFolder() && old.heir().isEmpty() && sameInode.stream().anyMatch(this::isNewName)) {
      return Verdict.MOVED;
    }
    return old.isFolder() == successor.isFolder() ? Verdict.SAVED : Verdict.UNRELATED;
  }

  /** Whether a hard link that {@link Sighting} entered as new in this pass was in fact a move. */
  private boolean isNewName(Entry link) {
    return link.isPresent()
        && link.stamp().isSameFile(old.stamp())
        && link.content().since() >= old.replacedIn().orElseThrow()
        && !link.place().equals(old.place())
        && !BackupNames.isBackupOf(link.place().name(), old.place().name());
  }
}
