package dev.tagd.engine;

import dev.tagd.config.MergeOptions;
import dev.tagd.derive.RuleResult;
import dev.tagd.fs.ContentHash;
import dev.tagd.index.Copies;
import dev.tagd.index.Entry;
import dev.tagd.index.MergeState;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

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
    transaction.index().copies().each(derived, this::share);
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
          share(present);
        });
    transaction.index().groups().setDuplicated(hash, duplicated);
    if (tagged || !transaction.index().groups().conflictsOf(hash).isEmpty()) {
      transaction.index().groups().mark(hash, MergeState.DUE);
    }
  }

  /**
   * Shares the tags that rules give to each copy's name among all copies, unless their values
   * differ.
   */
  private void share(List<Entry> copies) {
    MergeOptions options = transaction.settings().merging();
    Map<TagKey, Tag> agreed = new TreeMap<>();
    Set<TagKey> disputed = new HashSet<>();
    Map<Entry, RuleResult> named = new HashMap<>();
    for (Entry copy : options.shareInferred() && copies.size() > 1 ? copies : List.<Entry>of()) {
      RuleResult ofName = transaction.deriver().ofName(copy);
      named.put(copy, ofName);
      for (Tag tag : ofName.tags()) {
        if (copy.own().rejected().contains(tag.key())) {
          continue;
        }
        Tag earlier = agreed.putIfAbsent(tag.key(), tag);
        if (options.isLocal(tag.key())
            || (earlier != null && !Objects.equals(earlier.value(), tag.value()))) {
          disputed.add(tag.key());
        }
      }
    }
    agreed.keySet().removeAll(disputed);
    TagList shared = TagList.of(agreed.values());
    for (Entry copy : copies) {
      if (copy.setShared(shared)) {
        copy.setEffective(transaction.deriver().deriveWith(copy, named.get(copy)));
        transaction.saveDerived(copy);
      }
      transaction.wantActionCheck(copy);
    }
  }
}
