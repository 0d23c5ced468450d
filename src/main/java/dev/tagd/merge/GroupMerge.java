package dev.tagd.merge;

import static java.util.Objects.requireNonNull;

import dev.tagd.config.MergeOptions;
import dev.tagd.engine.Brake;
import dev.tagd.engine.CopyTags;
import dev.tagd.engine.OwnTags;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.WallClock;
import dev.tagd.index.Doubt;
import dev.tagd.index.Doubts;
import dev.tagd.index.Entry;
import dev.tagd.index.Groups;
import dev.tagd.index.Journal;
import dev.tagd.index.Ledger;
import dev.tagd.index.Lineage;
import dev.tagd.index.MergeState;
import dev.tagd.index.Outbox;
import dev.tagd.index.TagChange;
import dev.tagd.index.Tagging;
import dev.tagd.tag.KeyNote;
import dev.tagd.tag.LineMerge;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Merges the copies of one content in the index. Copies that are offline, or have changed since
 * they were scanned, are left out.
 */
final class GroupMerge {
  private final Transaction transaction;
  private final ContentHash hash;
  private final MergeTerms terms;
  private final Freshness freshness;
  private final List<Groups.Conflict> listed;
  private final Map<Long, List<Entry>> ownerGroups = new TreeMap<>();
  private @Nullable MergeState remains;

  GroupMerge(Transaction transaction, ContentHash hash, boolean braking, Freshness freshness) {
    this.transaction = transaction;
    this.hash = hash;
    this.freshness = freshness;
    MergeOptions options = transaction.settings().merging();
    this.terms =
        new MergeTerms(
            options::isLocal,
            options.newestWins(),
            transaction.consequences()::clashing,
            braking,
            (copy, tag) -> transaction.index().journal().neverHad(copy.id(), tag),
            WallClock.instant(transaction.batch().tick()));
    this.listed = transaction.index().groups().conflictsOf(hash);
    for (Entry entry : transaction.index().entries().withHash(hash)) {
      ownerGroups
          .computeIfAbsent(options.ownerGroupOf(entry.owner()), ownerGroup -> new ArrayList<>())
          .add(entry);
    }
  }

  /** From how many files outside edits would take tags. */
  long countOutsideRemovals() {
    long count = 0;
    for (Map.Entry<Long, List<Entry>> ownerGroup : ownerGroups.entrySet()) {
      if (ownerGroup.getValue().stream()
          .anyMatch(
              entry ->
                  entry.tagging().ledger().changes().values().stream()
                      .anyMatch(TagChange::outside))) {
        count +=
            merge(
                    ownerGroup.getKey(),
                    ownerGroup.getValue().stream().filter(this::takesPart).toList())
                .outsideRemovals();
      }
    }
    return count;
  }

  /**
   * Applies the merge.
   *
   * @param deferIfChanged whether to put it off if a copy has changed on disk, rather than leave
   *     that out
   */
  void apply(boolean deferIfChanged, Consumer<Journal.Change> edits) {
    List<Groups.Conflict> conflicts = new ArrayList<>();
    ownerGroups.forEach(
        (ownerGroup, all) -> {
          List<Entry> members = all.stream().filter(this::takesPart).toList();
          if (members.size() < all.size()) {
            members.forEach(member -> outstampAbsent(member, all));
          }
          Merge merge = merge(ownerGroup, members);
          List<Entry> fresh =
              changesNothing(merge, members)
                  ? members
                  : members.stream()
                      .filter(entry -> freshness.isFresh(transaction, entry))
                      .toList();
          if (fresh.size() < members.size()) {
            remains = MergeState.DUE;
            if (deferIfChanged) {
              listed.stream()
                  .filter(conflict -> conflict.group().ownerGroup() == ownerGroup)
                  .forEach(conflicts::add);
              return;
            }
            merge = merge(ownerGroup, fresh);
          }
          queueForHub(merge, fresh, all);
          enter(merge, fresh, all, edits);
          merge
              .conflicts()
              .forEach(
                  key ->
                      conflicts.add(new Groups.Conflict(new Groups.Group(hash, ownerGroup), key)));
        });
    if (!Set.copyOf(conflicts).equals(Set.copyOf(listed))) {
      transaction.index().groups().setConflicts(hash, conflicts);
    }
    if (remains == null) {
      transaction.index().groups().unmark(hash);
    } else {
      transaction.index().groups().mark(hash, remains);
    }
  }

  /**
   * A tag that a person sets now must win over the stamps of copies that are away, once those
   * return.
   */
  private void outstampAbsent(Entry member, List<Entry> all) {
    Copy copy = Copy.of(member, false);
    TagRecord own = member.own();
    for (TagKey key : member.tagging().ledger().changes().keySet()) {
      for (Entry away : own.tags().has(key) && copy.change(key) != null ? all : List.<Entry>of()) {
        KeyNote theirs = away.own().note(key);
        if (theirs.isStamped() && !own.note(key).isNewerThan(theirs) && !takesPart(away)) {
          own = own.withNote(key, theirs.superseded(terms.now()));
        }
      }
    }
    if (!own.equals(member.own())) {
      OwnTags.adjust(transaction, member, own);
      transaction.save(member);
      transaction.wantStampsWritten(member);
    }
  }

  /**
   * The hub is told what people have changed once that is merged here. It must then win over what
   * they saw there.
   */
  private void queueForHub(Merge merge, List<Entry> members, List<Entry> all) {
    Outbox outbox = transaction.index().outbox();
    if (!outbox.isOn()) {
      return;
    }
    outbox.add(hash);
    Ledger changes = Ledger.EMPTY;
    TagRecord results = TagRecord.EMPTY;
    for (int i = 0; i < members.size(); i++) {
      Copy copy = Copy.of(members.get(i), false);
      for (TagKey key : copy.tagging().ledger().changes().keySet()) {
        TagChange change = copy.change(key);
        // What was done in an unshared root is told only as far as it changes a shared copy.
        boolean shared = transaction.rootOf(members.get(i)).share();
        if (change != null
            && !merge.held().contains(key)
            && !terms.local().test(key)
            && (shared || changesSharedCopy(merge, members, key))) {
          TagRecord after = merge.tags().get(i);
          changes =
              changes.with(
                  key,
                  shared
                      ? change
                      : new TagChange(
                          List.of(), change.madeAt(), change.seenAt(), change.source()));
          // A rejection has no stamp, but to the other copies it is a removal.
          results =
              LineMerge.ofKey(
                  results,
                  after.rejected().contains(key)
                      ? TagRecord.EMPTY.withNote(key, after.note(key).superseded(terms.now()))
                      : after,
                  key);
        }
      }
    }
    if (!changes.changes().isEmpty()
        && all.stream()
            .anyMatch(entry -> transaction.settings().roots().shares(entry.place().folderPath()))) {
      outbox.addChanges(hash, changes, results);
    }
  }

  private boolean changesSharedCopy(Merge merge, List<Entry> members, TagKey key) {
    return IntStream.range(0, members.size())
        .anyMatch(
            i ->
                transaction.rootOf(members.get(i)).share()
                    && !members.get(i).own().agreesWith(merge.tags().get(i), key));
  }

  private Merge merge(long ownerGroup, List<Entry> members) {
    Set<TagKey> keys =
        listed.stream()
            .filter(conflict -> conflict.group().ownerGroup() == ownerGroup)
            .map(Groups.Conflict::key)
            .collect(Collectors.toSet());
    List<Entry> away =
        leftOut(requireNonNull(ownerGroups.get(ownerGroup)), members).stream()
            .filter(entry -> entry.groupHash() != null)
            .toList();
    return Merge.of(
        members.stream().map(entry -> Copy.of(entry, transaction.isHandsOff(entry))).toList(),
        away.stream().map(entry -> Copy.of(entry, true)).toList(),
        keys,
        terms);
  }

  private boolean takesPart(Entry entry) {
    return entry.groupHash() != null
        && !(entry.isPresent() && freshness.isOffline(transaction, entry));
  }

  private static List<Entry> leftOut(List<Entry> all, List<Entry> members) {
    if (members.size() == all.size()) {
      return List.of();
    }
    Set<Entry> merged = new HashSet<>(members);
    return all.stream().filter(entry -> !merged.contains(entry)).toList();
  }

  private static boolean changesNothing(Merge merge, List<Entry> members) {
    return merge.tags().equals(members.stream().map(Entry::own).toList());
  }

  private void enter(
      Merge merge, List<Entry> members, List<Entry> all, Consumer<Journal.Change> edits) {
    for (int i = 0; i < members.size(); i++) {
      enter(members.get(i), merge.tags().get(i), merge.lineages().get(i), merge.held(), edits);
    }
    for (Entry away : leftOut(all, members)) {
      List<Tag> missed =
          merge.retired().stream()
              .filter(tag -> tag.equals(away.own().tags().get(tag.key())))
              .toList();
      if (!missed.isEmpty()) {
        away.setTagging(
            away.tagging()
                .withLedger(away.tagging().ledger().missing(missed), away.tagging().established()));
        transaction.save(away);
      }
      remains = remains == null && away.groupHash() != null ? MergeState.WAITING : remains;
    }
    if (members.stream().anyMatch(transaction::isHandsOff)) {
      CopyTags.share(
          transaction,
          all.stream().filter(entry -> entry.isPresent() && entry.groupHash() != null).toList());
    }
    remains = remains != MergeState.DUE && !merge.held().isEmpty() ? MergeState.HELD : remains;
  }

  private void enter(
      Entry entry,
      TagRecord merged,
      Lineage lineage,
      Set<TagKey> held,
      Consumer<Journal.Change> edits) {
    Tagging before = entry.tagging();
    Ledger ledger = before.ledger().keeping((key, change) -> held.contains(key));
    if (transaction.isHandsOff(entry)) {
      ledger = ledger.missing(outdatedTags(entry, merged));
    } else if (entry.isPresent()) {
      Journal.Change.between(entry, merged).forEach(edits);
      OwnTags.setAsIs(
          transaction,
          entry,
          merged,
          isRearranged(before.own(), merged) ? transaction.batch().tick() : before.taggedAt(),
          key -> false);
      entry.setTagging(entry.tagging().withLineage(lineage));
    } else {
      entry.setTagging(before.withOwn(merged, before.taggedAt()).withLineage(lineage));
    }
    entry.setTagging(entry.tagging().withLedger(ledger, true));
    if (!entry.own().equals(before.own())) {
      transaction.save(entry);
    } else {
      // Only the merge's own records can have changed, and nothing is derived from those.
      transaction.index().entries().save(entry);
    }
    if (!entry.own().notes().equals(before.own().notes())) {
      transaction.wantStampsWritten(entry);
    }
    if (!before.ledger().changes().isEmpty()) {
      listHeldRemovals(entry);
    }
  }

  /** Keeps the entry's doubt in step with those of its removals that the brake holds. */
  private void listHeldRemovals(Entry entry) {
    Map<TagKey, TagChange> held = entry.tagging().ledger().changes();
    Doubts doubts = transaction.index().doubts();
    for (Doubt doubt : doubts.of(entry)) {
      if (doubt.kind() == Doubt.Kind.BRAKE) {
        doubts.setTags(
            doubt,
            doubt
                .tags()
                .filter(tag -> entry.own().tags().has(tag.key()) || held.containsKey(tag.key())));
      }
    }
    TagList removed =
        TagList.of(
            held.values().stream()
                .filter(TagChange::outside)
                .flatMap(change -> change.replaced().stream())
                .toList());
    if (!removed.isEmpty()) {
      Brake.hold(transaction, entry, removed);
    }
  }

  /** A hands-off copy keeps the tags that the others have lost, and must never give them back. */
  private static List<Tag> outdatedTags(Entry entry, TagRecord merged) {
    return entry.own().tags().stream()
        .filter(
            tag -> {
              Tag now = merged.tags().get(tag.key());
              return now == null || LineMerge.isReplacedBy(tag, now);
            })
        .toList();
  }

  /**
   * A merge that reorders or respells counts as the latest use. Otherwise two synced machines could
   * each take the other's order for ever.
   */
  private static boolean isRearranged(TagRecord before, TagRecord after) {
    return before.tags().size() == after.tags().size() && !before.tags().equals(after.tags());
  }
}
