package dev.tagd.engine;

import static java.util.Objects.requireNonNull;

import dev.tagd.fs.ContentHash;
import dev.tagd.fs.WallClock;
import dev.tagd.index.Doubt;
import dev.tagd.index.Doubts;
import dev.tagd.index.Entry;
import dev.tagd.index.Journal;
import dev.tagd.index.MergeState;
import dev.tagd.index.TagChange;
import dev.tagd.tag.KeyNote;
import dev.tagd.tag.LineMerge;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The one way to change an entry's own tags: each change is journalled, and noted for the merge.
 */
public final class OwnTags {
  private OwnTags() {}

  /**
   * Makes a person's change to the tags of a saved entry, and stamps it. The caller saves it again.
   *
   * @param madeAt when the change was made, in microseconds
   * @param spreads whether the same is to be done to this key on the entry's copies
   */
  public static void set(
      Transaction transaction,
      Entry entry,
      TagRecord after,
      long madeAt,
      Predicate<TagKey> spreads) {
    change(
        transaction,
        entry,
        LineMerge.stamped(entry.own(), after, WallClock.instant(madeAt)),
        after,
        madeAt,
        spreads);
  }

  /** As {@link #set}, but adds no stamps. */
  public static void setAsIs(
      Transaction transaction,
      Entry entry,
      TagRecord after,
      long madeAt,
      Predicate<TagKey> spreads) {
    change(transaction, entry, after, after, madeAt, spreads);
  }

  /** {@code given} is {@code after} without the stamps that were made here. */
  private static void change(
      Transaction transaction,
      Entry entry,
      TagRecord after,
      TagRecord given,
      long madeAt,
      Predicate<TagKey> spreads) {
    TagRecord before = entry.own();
    if (before.equals(after)) {
      return;
    }
    journalSettledRivals(transaction, entry, after);
    Set<TagKey> changed = new HashSet<>();
    Set<TagKey> removed = new HashSet<>();
    for (Journal.Change change : Journal.Change.between(entry, after)) {
      TagKey key = change.key();
      transaction.journal(change);
      if (spreads.test(key) && (before.tags().has(key) || after.tags().has(key))) {
        TagChange.Source source =
            transaction.batch().cause() != Cause.STORE
                ? TagChange.Source.COMMAND
                : given.note(key).isNewerThan(before.note(key))
                    ? TagChange.Source.SYNC
                    : TagChange.Source.STORE;
        recordForMerge(transaction, entry, key, madeAt, source);
      }
      changed.add(key);
      if (!after.tags().has(key)) {
        removed.add(key);
      }
    }
    entry.setTagging(entry.tagging().withOwn(after, madeAt));
    if (transaction.batch().cause() != Cause.MERGE) {
      wantMerge(transaction, entry);
    }
    settleDoubts(transaction, entry, changed::contains);
    if (!before.rejected().equals(after.rejected())) {
      transaction.touchGroupOf(entry);
    }
    if (!removed.isEmpty()) {
      dropFromEarlierVersions(transaction, entry, removed);
    }
  }

  /** Sets some tags again, as a person would, so that they win over their removal everywhere. */
  public static void restore(Transaction transaction, Entry entry, TagList tags) {
    set(
        transaction,
        entry,
        entry.own().withTags(entry.own().tags().plus(tags)),
        WallClock.tick(),
        key -> true);
  }

  /**
   * For a tag that a person sets though the file has it already. That settles any conflict or doubt
   * about it.
   */
  public static void confirm(Transaction transaction, Entry entry, TagKey key, long madeAt) {
    KeyNote note = entry.own().note(key);
    if (!note.rivals().isEmpty() || note.unshared()) {
      TagRecord after = entry.own().withNote(key, note.superseded(WallClock.instant(madeAt)));
      journalSettledRivals(transaction, entry, after);
      entry.setTagging(entry.tagging().withOwn(after, madeAt));
    }
    recordForMerge(transaction, entry, key, madeAt, TagChange.Source.COMMAND);
    settleDoubts(transaction, entry, key::equals);
  }

  /**
   * As {@link #set}, for a change that tagd itself makes: it is neither stamped nor passed on to
   * copies.
   */
  public static void adjust(Transaction transaction, Entry entry, TagRecord after) {
    setAsIs(transaction, entry, after, entry.tagging().taggedAt(), key -> false);
  }

  /**
   * Records in the ledger that a person set or removed this key, so that the next merge passes it
   * to the copies.
   */
  static void recordForMerge(
      Transaction transaction, Entry entry, TagKey key, long madeAt, TagChange.Source source) {
    Tag held = entry.own().tags().get(key);
    long tick = transaction.batch().tick();
    long changedAt = entry.content().changedAt();
    // A change that is seen in the same pass as new content was made to the old content. It keeps
    // that pass's tick, so the merge does not apply it to the new content's copies.
    long seenAt = tick == changedAt ? tick : Math.max(tick, changedAt + 1);
    TagChange change =
        new TagChange(held == null ? List.of() : List.of(held), madeAt, seenAt, source);
    entry.setTagging(
        entry.tagging().withLineage(entry.tagging().lineage().only(other -> !other.equals(key))));
    if (!entry.isFolder() && !entry.isBlank()) {
      entry.setTagging(
          entry
              .tagging()
              .withLedger(
                  entry.tagging().ledger().with(key, change), entry.tagging().established()));
      wantMerge(transaction, entry);
    }
  }

  /**
   * Journals values that lost to the ones that the entry holds, so that undo can bring them back.
   */
  public static void keepInJournal(Transaction transaction, Entry entry, List<Tag> overruled) {
    overruled.forEach(
        tag ->
            transaction.journal(
                new Journal.Change(entry, TagRecord.EMPTY.with(tag), entry.own().only(tag.key()))));
  }

  /** A value that lost a conflict must count as replaced when an old version brings it again. */
  private static void journalSettledRivals(Transaction transaction, Entry entry, TagRecord after) {
    List<Tag> settled = new ArrayList<>();
    entry
        .own()
        .notes()
        .forEach(
            (key, note) ->
                note.rivals().stream()
                    .filter(rival -> !after.note(key).rivals().contains(rival))
                    .forEach(
                        rival ->
                            settled.add(
                                requireNonNull(entry.own().tags().get(key)).withValue(rival))));
    transaction.because(Cause.SYNC, () -> keepInJournal(transaction, entry, settled));
  }

  private static void settleDoubts(Transaction transaction, Entry entry, Predicate<TagKey> keys) {
    Doubts doubts = transaction.index().doubts();
    for (Doubt doubt : doubts.of(entry)) {
      if (doubt.kind() != Doubt.Kind.EARLY) {
        doubts.setTags(doubt, doubt.tags().filter(tag -> !keys.test(tag.key())));
      }
    }
  }

  static void wantMerge(Transaction transaction, Entry entry) {
    ContentHash hash = entry.groupHash();
    if (hash != null) {
      transaction.index().groups().mark(hash, MergeState.DUE);
    }
  }

  /**
   * Removes the tags also from the file's earlier versions. Otherwise they would come back if one
   * of those is restored.
   */
  private static void dropFromEarlierVersions(
      Transaction transaction, Entry heir, Set<TagKey> removed) {
    for (Entry old : transaction.index().missing().withHeir(heir)) {
      TagRecord kept =
          old.own().withTags(old.own().tags().filter(tag -> !removed.contains(tag.key())));
      old.setTagging(old.tagging().withOwn(kept, old.tagging().taggedAt()));
      transaction.save(old);
    }
  }
}
