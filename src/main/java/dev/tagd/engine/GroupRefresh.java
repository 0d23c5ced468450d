package dev.tagd.engine;

import dev.tagd.fs.ContentHash;
import dev.tagd.index.Entry;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Brings up to date, before a transaction commits, the tags that files have from their copies. */
final class GroupRefresh {
  private final Transaction transaction;
  private final Set<ContentHash> changed = new LinkedHashSet<>();

  /** The contents that only gained a copy, which is mostly quick to enter. */
  private final Set<ContentHash> joined = new LinkedHashSet<>();

  GroupRefresh(Transaction transaction) {
    this.transaction = transaction;
  }

  void touch(ContentHash hash) {
    changed.add(hash);
  }

  /** An action may ask for {@code file.copies}, so with actions every new copy is a change. */
  void join(Entry entry, ContentHash hash) {
    (entry.shared().isEmpty() && transaction.settings().actions().isEmpty() ? joined : changed)
        .add(hash);
  }

  /** Returns whether there was anything to do. */
  boolean run() {
    if (changed.isEmpty() && joined.isEmpty()) {
      return false;
    }
    joined.removeAll(changed);
    List<ContentHash> hashes = new ArrayList<>(changed);
    transaction.index().copies().among(joined).stream()
        .filter(group -> group.derived() || !group.plain())
        .forEach(group -> hashes.add(group.hash()));
    changed.clear();
    joined.clear();
    transaction.index().copies().each(hashes, this::refresh);
    return true;
  }

  private void refresh(List<Entry> withHash) {
    withHash.stream()
        .filter(entry -> entry.isPresent() && entry.groupHash() != null)
        .collect(
            Collectors.groupingBy(
                entry -> transaction.settings().merging().ownerGroupOf(entry.owner())))
        .values()
        .forEach(copies -> CopyTags.share(transaction, copies));
  }
}
