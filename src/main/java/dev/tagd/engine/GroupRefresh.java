package dev.tagd.engine;

import dev.tagd.fs.ContentHash;
import dev.tagd.index.Copies;
import dev.tagd.index.Entry;
import dev.tagd.index.MergeState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Brings up to date, before a transaction commits, what depends on which files are copies. */
final class GroupRefresh {
  private final Transaction transaction;
  private boolean foldersMayHaveMoved;

  GroupRefresh(Transaction transaction) {
    this.transaction = transaction;
  }

  /** Returns whether there was anything to do. */
  boolean run() {
    TouchedGroups.Work work = transaction.groups().take();
    foldersMayHaveMoved = work.foldersMayHaveMoved();
    Set<ContentHash> changed = new LinkedHashSet<>(work.changed());
    changed.addAll(enterUntagged(work.joined()));
    changed.forEach(this::refresh);
    work.joinedWithTags().stream()
        .filter(hash -> !changed.contains(hash))
        .forEach(hash -> transaction.index().groups().mark(hash, MergeState.DUE));
    if (work.blankFilesChanged()) {
      ContentMoves.matchBlankFiles(transaction);
    }
    if (foldersMayHaveMoved) {
      ContentMoves.matchFolders(transaction);
    }
    return !work.isEmpty();
  }

  /** Enters the groups without own tags, which most are, all at once. Returns the others. */
  private List<ContentHash> enterUntagged(Set<ContentHash> joined) {
    List<ContentHash> others = new ArrayList<>();
    List<ContentHash> derived = new ArrayList<>();
    for (Copies.Summary group : transaction.index().copies().among(joined)) {
      if (!group.plain()) {
        others.add(group.hash());
        continue;
      }
      transaction
          .index()
          .groups()
          .addDuplicated(
              group.hash(), transaction.settings().merging().ownerGroupOf(group.owner()));
      if (group.derived()) {
        derived.add(group.hash());
      }
    }
    transaction.index().copies().each(derived, copies -> CopyTags.share(transaction, copies));
    return others;
  }

  private void refresh(ContentHash hash) {
    Map<Long, List<Entry>> ownerGroups = new HashMap<>();
    boolean tagged = false;
    for (Entry entry : transaction.index().entries().withHash(hash)) {
      tagged |= !entry.tagging().isBlank();
      if (entry.groupHash() != null) {
        ownerGroups
            .computeIfAbsent(
                transaction.settings().merging().ownerGroupOf(entry.owner()),
                ownerGroup -> new ArrayList<>())
            .add(entry);
      }
    }
    Set<Long> duplicated = new HashSet<>();
    ownerGroups.forEach(
        (ownerGroup, members) -> {
          List<Entry> present = members.stream().filter(Entry::isPresent).toList();
          if (present.size() > 1) {
            duplicated.add(ownerGroup);
          }
          if (!present.isEmpty() && present.size() < members.size()) {
            ContentMoves.matchFiles(
                transaction,
                members.stream().filter(entry -> !entry.isPresent()).toList(),
                present);
            foldersMayHaveMoved = true;
          }
          CopyTags.share(transaction, present);
        });
    transaction.index().groups().setDuplicated(hash, duplicated);
    if (tagged || !transaction.index().groups().conflictsOf(hash).isEmpty()) {
      transaction.index().groups().mark(hash, MergeState.DUE);
    }
  }
}
