package dev.tagd.write;

import dev.tagd.engine.Batch;
import dev.tagd.engine.Cause;
import dev.tagd.engine.IndexWriter;
import dev.tagd.engine.Settling;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.WallClock;
import dev.tagd.index.Entry;
import dev.tagd.index.OutsideEdits;
import dev.tagd.index.Tagging;
import dev.tagd.tag.TagRecord;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Ends what holds only for a time: the wait after an edit, stamps and doubts. */
public final class Lapses {
  private static final int PAGE = 500;

  private Lapses() {}

  public static void run(IndexWriter indexWriter) {
    indexWriter.forEach(
        Batch.fromStores(),
        indexWriter.read(index -> index.outsideEdits().over()),
        Lapses::endWait);
    long kept = WallClock.ago(indexWriter.settings().keepMissing());
    indexWriter.forEach(
        new Batch(Cause.RESTORE),
        indexWriter.read(index -> index.doubts().raisedBefore(kept)),
        Settling::dismiss);
    Instant oldest = WallClock.instant(kept).truncatedTo(ChronoUnit.SECONDS);
    indexWriter.inPages(
        Batch.fromStores(),
        index -> index.noted().stampedBefore(oldest, PAGE),
        (transaction, page) -> page.forEach(entry -> dropStamps(transaction, entry, oldest)));
  }

  private static void endWait(Transaction transaction, OutsideEdits.Edit edit) {
    transaction.index().outsideEdits().remove(edit);
    Entry entry = transaction.index().entries().get(edit.entry());
    if (entry != null) {
      transaction.wantStampsWritten(entry);
    }
  }

  private static void dropStamps(Transaction transaction, Entry entry, Instant before) {
    TagRecord own = entry.own().withoutStampsBefore(before);
    Tagging tagging = entry.tagging();
    entry.setTagging(
        tagging
            .withOwn(own, tagging.taggedAt())
            .withLineage(tagging.lineage().only(own.notedKeys()::contains)));
    transaction.save(entry);
    transaction.index().noted().update(entry);
    transaction.wantStampsWritten(entry);
  }
}
