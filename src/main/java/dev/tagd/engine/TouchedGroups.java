package dev.tagd.engine;

import dev.tagd.fs.ContentHash;
import dev.tagd.index.Entry;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.TreeSet;

/** The contents whose copies a transaction changed. {@link GroupRefresh} works through them. */
final class TouchedGroups {
  private final Set<ContentHash> changed = new LinkedHashSet<>();
  private final Set<ContentHash> joined = new LinkedHashSet<>();
  private final Set<ContentHash> joinedWithTags = new HashSet<>();
  private boolean blankFilesChanged;
  private boolean foldersMayHaveMoved;

  /**
   * What there is to do.
   *
   * @param joined contents that only gained a copy, which is mostly quick to enter
   * @param joinedWithTags those of them whose new copy has own tags
   */
  record Work(
      Set<ContentHash> changed,
      Set<ContentHash> joined,
      Set<ContentHash> joinedWithTags,
      boolean blankFilesChanged,
      boolean foldersMayHaveMoved) {
    boolean isEmpty() {
      return changed.isEmpty() && joined.isEmpty() && !blankFilesChanged && !foldersMayHaveMoved;
    }
  }

  void touch(Entry entry) {
    foldersMayHaveMoved |= entry.isFolder() && !entry.own().isEmpty();
    blankFilesChanged |= !entry.isFolder() && entry.isBlank() && !entry.own().isEmpty();
    if (entry.content().hash() != null && !entry.isBlank()) {
      changed.add(entry.content().hash());
    }
  }

  void touch(ContentHash hash) {
    changed.add(hash);
  }

  /** An action may ask for {@code file.copies}, so with actions every new copy is a change. */
  void join(Entry entry, ContentHash hash, boolean hasActions, boolean hasHub) {
    if (entry.isBlank()) {
      blankFilesChanged = true;
    } else if (entry.shared().isEmpty() && !hasActions && (entry.tagging().isBlank() || !hasHub)) {
      joined.add(hash);
      if (!entry.tagging().isBlank()) {
        joinedWithTags.add(hash);
      }
    } else {
      changed.add(hash);
    }
  }

  /** Returns the work, and starts a new list. */
  Work take() {
    joined.removeAll(changed);
    Work work =
        new Work(
            new LinkedHashSet<>(changed),
            new LinkedHashSet<>(joined),
            new TreeSet<>(joinedWithTags),
            blankFilesChanged,
            foldersMayHaveMoved);
    changed.clear();
    joined.clear();
    joinedWithTags.clear();
    blankFilesChanged = false;
    foldersMayHaveMoved = false;
    return work;
  }
}
