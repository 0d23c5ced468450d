package dev.tagd.scan;

import static java.util.Objects.requireNonNull;

import dev.tagd.engine.Cause;
import dev.tagd.engine.OwnTags;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.WallClock;
import dev.tagd.index.Doubt;
import dev.tagd.index.Doubts;
import dev.tagd.index.Entry;
import dev.tagd.index.Journal;
import dev.tagd.index.Tagging;
import dev.tagd.store.SidecarChange;
import dev.tagd.store.StoreChanges;
import dev.tagd.tag.KeyNote;
import dev.tagd.tag.LineMerge;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * Merges a line that is no edit, but another version, into an entry. The caller saves the entry.
 */
final class LineVersions {
  private LineVersions() {}

  /** For the line of a conflict copy that is too old to be merged. What it would add is a doubt. */
  static void offer(Transaction transaction, Entry entry, TagRecord line) {
    TagList added =
        LineMerge.of(entry.own(), line).tags().filter(tag -> !entry.own().tags().has(tag.key()));
    if (!added.isEmpty() && !transaction.isHandsOff(entry)) {
      transaction
          .index()
          .doubts()
          .raise(
              entry,
              Doubt.Kind.REVIVED,
              added,
              "a conflict copy of the sidecar has them, but it is so old that they may have been removed since",
              OptionalLong.empty());
    }
  }

  /** For the line of a conflict copy. */
  static void mergeLoser(Transaction transaction, Entry entry, TagRecord line) {
    enter(
        transaction,
        entry,
        StoreChanges.merge(entry.own(), TagRecord.EMPTY, line, false),
        // The journal knows nothing of the past of a file that this pass has found.
        entry.content().since() < transaction.batch().tick(),
        transaction.batch().tick());
  }

  /**
   * For the line of the sidecar. Lists as doubts what the version merely lacks, and what it would
   * bring back.
   *
   * @param seen what the line said before
   * @param writtenAt when the version was written, in microseconds
   */
  static void merge(
      Transaction transaction,
      Entry entry,
      TagRecord seen,
      TagRecord version,
      SidecarChange change,
      long writtenAt) {
    List<Tag> outdated =
        enter(
            transaction,
            entry,
            StoreChanges.merge(entry.own(), seen, version, true),
            change != SidecarChange.RESTORED,
            writtenAt);
    TagRecord after = entry.own();
    if (entry.isPresent() && (change == SidecarChange.OLDER || change == SidecarChange.REPLACED)) {
      TagList lacking =
          seen.withoutInferred()
              .tags()
              .filter(tag -> !version.tags().has(tag.key()) && after.tags().has(tag.key()));
      // A sidecar from before a stamp is a backup, which needs no question by itself. But it may
      // undo an edit by hand, which has no stamp on the line yet.
      TagList revived =
          TagList.of(outdated)
              .filter(
                  tag ->
                      !lacking.isEmpty()
                          || !seen.note(tag.key()).isStamped()
                          || !WallClock.instant(writtenAt).isBefore(after.note(tag.key()).stamp()));
      raiseDoubts(transaction, entry, change, lacking, revived);
    }
  }

  /** Returns the version's tags that were outdated. */
  private static List<Tag> enter(
      Transaction transaction,
      Entry entry,
      StoreChanges.Result result,
      boolean mayBeParallel,
      long writtenAt) {
    TagRecord before = entry.own();
    TagRecord merged = result.own();
    List<Tag> outdated = new ArrayList<>();
    for (Tag tag : result.overruled()) {
      if (mayBeParallel && isParallel(transaction, entry, tag)) {
        merged = withParallel(merged, tag, writtenAt);
      } else {
        outdated.add(tag);
      }
    }
    TagRecord after = merged;
    boolean handsOff = transaction.isHandsOff(entry);
    transaction.because(
        Cause.SYNC,
        () -> {
          // An addition may be from before a removal on a copy, so it is left to the stamps.
          OwnTags.setAsIs(
              transaction,
              entry,
              after,
              Math.max(writtenAt, entry.tagging().taggedAt()),
              key ->
                  !handsOff
                      && before.tags().has(key)
                      && after.note(key).isNewerThan(before.note(key))
                      && !after.note(key).unshared());
          OwnTags.keepInJournal(transaction, entry, outdated);
        });
    // A change of ours that is now in conflict must not count as its settling.
    Tagging tagging = entry.tagging();
    entry.setTagging(
        tagging.withLedger(
            tagging
                .ledger()
                .without(
                    after.notes().keySet().stream()
                        .filter(key -> !after.note(key).rivals().isEmpty())
                        .toList()),
            tagging.established()));
    return outdated;
  }

  /**
   * A later stamp does not show that a value was replaced. If neither the file nor a copy of it
   * ever had it here, it was set in parallel.
   */
  private static boolean isParallel(Transaction transaction, Entry entry, Tag tag) {
    Journal journal = transaction.index().journal();
    ContentHash hash = entry.groupHash();
    return !transaction.settings().merging().newestWins()
        && !tag.key().isPerFileState()
        && journal.neverHad(entry.id(), tag)
        && (hash == null
            || transaction.index().entries().withHash(hash).stream()
                .noneMatch(copy -> journal.had(copy.id(), tag)));
  }

  /**
   * The value becomes a rival of the one that the file has. If the tag was removed here, it stays.
   */
  private static TagRecord withParallel(TagRecord own, Tag tag, long time) {
    KeyNote note = own.note(tag.key());
    return own.tags().has(tag.key())
        ? own.withNote(
            tag.key(),
            note.withRivals(
                Stream.concat(note.rivals().stream(), Stream.of(requireNonNull(tag.value())))
                    .toList()))
        : own.with(tag).withNote(tag.key(), note.superseded(WallClock.instant(time)));
  }

  /** Asks about the tags, if any, that another version of the sidecar merely lacks. */
  static void doubtLacking(Transaction transaction, Entry entry, TagList lacking) {
    if (!lacking.isEmpty()) {
      transaction
          .index()
          .doubts()
          .raise(
              entry,
              Doubt.Kind.OLDER,
              lacking,
              "an older or parallel version of the sidecar lacks them",
              OptionalLong.empty());
    }
  }

  private static void raiseDoubts(
      Transaction transaction,
      Entry entry,
      SidecarChange change,
      TagList lacking,
      TagList revived) {
    Doubts doubts = transaction.index().doubts();
    if (change == SidecarChange.OLDER) {
      doubtLacking(transaction, entry, lacking);
    } else if (!lacking.isEmpty()) {
      doubts.raise(
          entry,
          Doubt.Kind.REPLACED,
          lacking,
          "the sidecar was emptied, cut short or replaced by another",
          OptionalLong.empty());
    }
    if (!revived.isEmpty() && change == SidecarChange.OLDER) {
      doubts.raise(
          entry,
          Doubt.Kind.REVIVED,
          revived,
          "a version of the sidecar has them, but lacks the stamp of their later removal or change",
          OptionalLong.empty());
    }
  }
}
