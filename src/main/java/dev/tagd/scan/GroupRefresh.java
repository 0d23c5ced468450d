package dev.tagd.scan;

import dev.tagd.config.MergeOptions;
import dev.tagd.fs.ContentHash;
import dev.tagd.index.Copies;
import dev.tagd.index.Entry;
import dev.tagd.index.Groups;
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
  private final Update update;
  private final Set<ContentHash> touched = new LinkedHashSet<>();
  private final Set<ContentHash> joined = new LinkedHashSet<>();
  private boolean emptyFilesChanged;
  private boolean foldersMayHaveMoved;

  GroupRefresh(Update update) {
    this.update = update;
  }

  void touch(Entry entry) {
    foldersMayHaveMoved |= entry.isFolder() && !entry.own().isEmpty();
    emptyFilesChanged |= !entry.isFolder() && entry.stamp().size() == 0 && !entry.own().isEmpty();
    if (entry.content().hash() != null && entry.stamp().size() > 0) {
      touched.add(entry.content().hash());
    }
  }

  void touch(ContentHash hash) {
    touched.add(hash);
  }

  /** Notes that a file has just been found to have its hash. */
  void join(Entry entry, ContentHash hash) {
    if (entry.stamp().size() == 0) {
      emptyFilesChanged = true;
    } else if (entry.tagging().isBlank()
        && entry.shared().isEmpty()
        && update.settings().actions().isEmpty()) {
      joined.add(hash);
    } else {
      // An action may ask for file.copies, so for those even a copy without tags is news.
      touched.add(hash);
    }
  }

  /** Returns whether there was anything to do. */
  boolean refresh() {
    boolean work =
        !touched.isEmpty() || !joined.isEmpty() || emptyFilesChanged || foldersMayHaveMoved;
    joined.removeAll(touched);
    enterPlain();
    List<ContentHash> hashes = List.copyOf(touched);
    joined.clear();
    touched.clear();
    hashes.forEach(this::refresh);
    if (emptyFilesChanged) {
      ContentMoves.matchEmptyFiles(update);
    }
    if (foldersMayHaveMoved) {
      ContentMoves.matchFolders(update);
    }
    emptyFilesChanged = false;
    foldersMayHaveMoved = false;
    return work;
  }

  /** Most copies have no own tags. They are entered together, and the others get a closer look. */
  private void enterPlain() {
    List<ContentHash> derived = new ArrayList<>();
    for (Copies.Summary group : update.index().copies().among(joined)) {
      if (!group.plain()) {
        touched.add(group.hash());
        continue;
      }
      update
          .index()
          .groups()
          .addDuplicated(group.hash(), update.settings().merging().circleOf(group.owner()));
      if (group.derived()) {
        derived.add(group.hash());
      }
    }
    update.index().copies().each(derived, this::share);
  }

  private void refresh(ContentHash hash) {
    Map<Long, List<Entry>> circles = new HashMap<>();
    boolean tagged = false;
    for (Entry entry : update.index().entries().withHash(hash)) {
      tagged |= !entry.tagging().isBlank();
      if (entry.groupHash() != null) {
        circles
            .computeIfAbsent(
                update.settings().merging().circleOf(entry.owner()), circle -> new ArrayList<>())
            .add(entry);
      }
    }
    Set<Long> duplicated = new HashSet<>();
    circles.forEach(
        (circle, members) -> {
          List<Entry> present = members.stream().filter(Entry::isPresent).toList();
          if (present.size() > 1) {
            duplicated.add(circle);
          }
          if (!present.isEmpty() && present.size() < members.size()) {
            ContentMoves.matchFiles(
                update, members.stream().filter(entry -> !entry.isPresent()).toList(), present);
            foldersMayHaveMoved = true;
          }
          share(present);
        });
    update.index().groups().setDuplicated(hash, duplicated);
    if (tagged || !update.index().groups().conflictsOf(hash).isEmpty()) {
      update.index().groups().mark(hash, Groups.Dirt.DUE);
    }
  }

  /** Gives each copy the name-rule tags on whose value all copies that have them agree. */
  private void share(List<Entry> copies) {
    MergeOptions options = update.settings().merging();
    Map<TagKey, Tag> agreed = new TreeMap<>();
    Set<TagKey> disputed = new HashSet<>();
    Map<Entry, Ruled> named = new HashMap<>();
    for (Entry copy : options.shareInferred() && copies.size() > 1 ? copies : List.<Entry>of()) {
      Ruled ofName = update.deriver().ofName(copy);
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
        copy.setEffective(update.deriver().deriveWith(copy, named.get(copy)));
        update.saveDerived(copy);
      }
      update.wantActionCheck(copy);
    }
  }
}
