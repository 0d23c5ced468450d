package dev.tagd.engine;

import dev.tagd.fs.ContentHash;
import dev.tagd.index.Entry;
import java.util.LinkedHashSet;
import java.util.Set;

/** The contents whose copies a transaction changed. {@link GroupRefresh} works through them. */
final class TouchedGroups {
  private final Set<ContentHash> changed = new LinkedHashSet<>();
  private final Set<ContentHash> joined = new LinkedHashSet<>();
  private boolean blankFilesChanged;
  private boolean foldersMayHaveMoved;

  /**
   * What there is to do.
   *
   * @param joined contents that only gained a copy without any tags, which is quick to enter
   */
  record Work(
      Set<ContentHash> changed,
      Set<ContentHash> joined,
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
  void join(Entry entry, ContentHash hash, boolean hasActions) {
    if (entry.isBlank()) {
      blankFilesChanged = true;
    } else if (entry.tagging().isBlank() && entry.shared().isEmpty() && !hasActions) {
      joined.add(hash);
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
            blankFilesChanged,
            foldersMayHaveMoved);
    changed.clear();
    joined.clear();
    blankFilesChanged = false;
    foldersMayHaveMoved = false;
    return work;
  }
}
