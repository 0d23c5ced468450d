package dev.tagd.scan;

import dev.tagd.engine.Cause;
import dev.tagd.engine.OwnTags;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.ContentHash;
import dev.tagd.index.Entry;
import dev.tagd.index.Journal;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.util.List;

/**
 * A backup tool may deliver the sidecar of a file's copy before the two are merged. What that
 * changes on the line is no act of a person here, in two cases:
 *
 * <ul>
 *   <li>It repeats a change of the copy. Taken for an edit, that would win over a later change
 *       there, and undo would revert it in place of the original.
 *   <li>It lacks a tag that was set here, and that the copy has yet to get.
 * </ul>
 */
final class DeliveredChanges {
  /** The kernel dates files by a clock that lags by up to a hundredth of a second. */
  private static final long LAG_MICROS = 20_000;

  private DeliveredChanges() {}

  /**
   * Deals with both cases, and returns the own tags that the rest of the changes ask for. The
   * caller saves the entry.
   *
   * @param edited the own tags that the entry's stores now ask for
   * @param writtenAt the date that the sidecar has kept, in microseconds
   */
  static TagRecord sortOut(Transaction transaction, Entry entry, TagRecord edited, long writtenAt) {
    ContentHash hash = entry.content().hash();
    List<Journal.Change> changes = Journal.Change.between(entry, edited);
    if (hash == null || entry.isBlank() || changes.isEmpty()) {
      return edited;
    }
    List<List<Journal.Event>> histories =
        transaction.index().entries().someOthersWithHash(hash, entry).stream()
            .map(transaction.index().journal()::eventsOf)
            .toList();
    long passBegan = transaction.batch().tick();
    boolean mayDoubt = !histories.isEmpty() && !transaction.settings().merging().followsStores();
    TagRecord repeated = entry.own();
    TagList lacking = TagList.EMPTY;
    for (Journal.Change change : changes) {
      if (histories.stream().anyMatch(events -> had(events, change, writtenAt, passBegan))) {
        repeated = repeated.withKeyOf(edited, change.key());
      } else if (mayDoubt && lacksUnmergedTag(entry, edited, change)) {
        lacking = lacking.plus(change.before().tags());
      }
    }
    enterRepeated(transaction, entry, repeated, writtenAt);
    LineVersions.doubtLacking(transaction, entry, lacking);
    return edited.withTags(edited.tags().plus(lacking));
  }

  /**
   * The copy passes its change on, and its stamps decide the merge. So none of that is done here.
   */
  private static void enterRepeated(
      Transaction transaction, Entry entry, TagRecord own, long writtenAt) {
    long madeAt = Math.max(writtenAt, entry.tagging().taggedAt());
    transaction.because(
        Cause.SYNC, () -> OwnTags.setAsIs(transaction, entry, own, madeAt, key -> false));
  }

  private static boolean lacksUnmergedTag(Entry entry, TagRecord edited, Journal.Change change) {
    TagKey key = change.key();
    return change.after().isEmpty()
        && !edited.note(key).isNewerThan(entry.own().note(key))
        && entry.tagging().ledger().changes().containsKey(key);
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
