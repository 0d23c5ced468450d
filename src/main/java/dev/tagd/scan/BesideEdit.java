package dev.tagd.scan;

import dev.tagd.engine.Cause;
import dev.tagd.engine.OwnTags;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.FileStat;
import dev.tagd.index.BesideFiles;
import dev.tagd.index.Doubt;
import dev.tagd.index.Entry;
import dev.tagd.index.OutsideEdits;
import dev.tagd.index.Tagging;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.time.Instant;
import java.util.OptionalLong;

/**
 * Enters what an XMP or AppleDouble file means for its entry. The caller saves the entry.
 *
 * @param file as it was last seen
 * @param stat how it is now
 */
record BesideEdit(Transaction transaction, Entry entry, BesideFiles.Beside file, FileStat stat) {
  boolean isFirst() {
    return file.memory().isEmpty();
  }

  /** Whether it is from before the one that was last seen. */
  boolean isOlder() {
    return stat.stamp().mtime() < Math.min(file.stamp().mtime(), file.stamp().ctime());
  }

  /** Whether it is taken at its word where there would be a doubt. */
  boolean isBelieved() {
    return transaction.settings().merging().followsStores() && !isOlder();
  }

  Instant written() {
    return Instant.ofEpochSecond(0, stat.stamp().mtime());
  }

  /**
   * What is merely found is no person's change. Nor is what happens in another program's folder,
   * where nothing is removed.
   */
  void apply(TagRecord after) {
    TagRecord before = entry.own();
    if (isFirst() && entry.content().since() == transaction.batch().tick()) {
      // As in its other stores, a new file's tags are no news.
      entry.setTagging(entry.tagging().withOwn(after, entry.tagging().taggedAt()));
      transaction.touchGroupOf(entry);
    } else if (isFirst() || transaction.isHandsOff(entry)) {
      transaction.because(
          Cause.SYNC,
          () ->
              OwnTags.adjust(transaction, entry, after.withTags(after.tags().plus(before.tags()))));
      // A change that is still to be merged was made without knowing of the rival, and does not
      // settle it.
      Tagging tagging = entry.tagging();
      entry.setTagging(
          tagging.withLedger(
              tagging
                  .ledger()
                  .keeping(
                      (key, change) -> after.note(key).rivals().equals(before.note(key).rivals())),
              tagging.established()));
    } else if (!after.equals(before)) {
      OwnTags.set(
          transaction,
          entry,
          after,
          Math.min(stat.stamp().mtime() / 1000, transaction.batch().tick()),
          key -> true);
      TagList removed = before.tags().filter(tag -> !after.tags().has(tag.key()));
      if (!removed.isEmpty()) {
        transaction.index().outsideEdits().add(entry, OutsideEdits.Kind.ATTRIBUTE, removed);
      }
    }
  }

  /** {@code why} follows the name of the file. */
  void doubt(Doubt.Kind kind, TagList tags, String why) {
    if (!tags.isEmpty() && !transaction.isHandsOff(entry)) {
      transaction
          .index()
          .doubts()
          .raise(entry, kind, tags, file.place().name() + " " + why, OptionalLong.empty());
    }
  }
}
