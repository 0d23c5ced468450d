package dev.tagd.scan;

import dev.tagd.engine.Cause;
import dev.tagd.engine.OwnTags;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.WallClock;
import dev.tagd.index.Entry;
import dev.tagd.index.Journal;
import dev.tagd.tag.LineMerge;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagRecord;
import java.util.List;

/**
 * Finds the changes that a backup tool has carried over from a copy, before a merge could. They are
 * no new act of a person. Taken for one, they would win over a later removal on that copy, and undo
 * would revert them in place of the change itself.
 */
final class CarriedChanges {
  /** The kernel dates files by a clock that lags by up to a hundredth of a second. */
  private static final long LAG_MICROS = 20_000;

  private CarriedChanges() {}

  /**
   * Enters those of an entry's changes that a copy had when the sidecar was written. They are left
   * to the stamps. The caller saves the entry.
   *
   * @param edited the own tags that the entry's stores now ask for
   * @param writtenAt the date that the delivered sidecar has kept, in microseconds
   */
  static void enter(Transaction transaction, Entry entry, TagRecord edited, long writtenAt) {
    ContentHash hash = entry.content().hash();
    List<Journal.Change> changes = Journal.Change.between(entry, edited);
    if (hash == null || entry.isBlank() || changes.isEmpty()) {
      return;
    }
    List<List<Journal.Event>> histories =
        transaction.index().entries().someOthersWithHash(hash, entry).stream()
            .map(transaction.index().journal()::eventsOf)
            .toList();
    TagRecord stamped = LineMerge.stamped(entry.own(), edited, WallClock.instant(writtenAt));
    long passBegan = transaction.batch().tick();
    TagRecord own = entry.own();
    for (Journal.Change change : changes) {
      TagKey key = change.key();
      // A change that still needs a stamp would lose without one, so it stays an edit.
      if (stamped.note(key).equals(edited.note(key))
          && histories.stream().anyMatch(events -> had(events, change, writtenAt, passBegan))) {
        own = own.withKeyOf(edited, key);
      }
    }
    TagRecord carried = own;
    transaction.because(
        Cause.SYNC,
        () ->
            OwnTags.setAsIs(
                transaction,
                entry,
                carried,
                Math.max(writtenAt, entry.tagging().taggedAt()),
                key -> false));
  }

  /**
   * Whether a file had the result of a change at some time. What this pass has found does not
   * count: of two files that it finds changed alike, either may have been first.
   *
   * @param events the file's history, newest first
   */
  private static boolean had(
      List<Journal.Event> events, Journal.Change change, long time, long passBegan) {
    for (Journal.Event event : events) {
      long journalled = event.batch().time();
      if (journalled >= passBegan || !event.change().key().equals(change.key())) {
        continue;
      }
      // An edit in a store is journalled when it is found, and may have been made long before.
      boolean madeByThen =
          journalled <= time + LAG_MICROS || event.batch().cause().equals(Cause.STORE.label());
      if (madeByThen && event.change().after().agreesWith(change.after(), change.key())) {
        return true;
      }
      if (journalled <= time) {
        return false;
      }
    }
    return false;
  }
}
