package dev.tagd.write;

import static java.util.Objects.requireNonNull;

import dev.tagd.engine.Batch;
import dev.tagd.engine.IndexWriter;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.WallClock;
import dev.tagd.index.Entry;
import dev.tagd.index.Folder;
import java.time.Duration;
import java.util.List;

/** Lets go, step by step, of files that were deleted. */
public final class Housekeeping {
  private static final int PAGE = 500;

  /** Without tags, a missing file is remembered only to save a rehash if it comes back. */
  private static final Duration KEEP_UNTAGGED = Duration.ofHours(1);

  private Housekeeping() {}

  /** Queues the removal of the lines of files that went missing before a time. */
  public static void releasePlaces(IndexWriter indexWriter, long before) {
    indexWriter.repeat(
        Batch.fromStores(),
        transaction -> {
          List<Entry> page = transaction.index().missing().before(before, true, PAGE);
          page.forEach(entry -> release(transaction, entry));
          return page.size() == PAGE;
        });
  }

  public static void release(Transaction transaction, Entry entry) {
    entry.setAbsence(entry.absence().released());
    transaction.save(entry);
    boolean hasLine = transaction.index().lines().at(entry.place()).entry() == entry.id();
    if (hasLine
        && !transaction.rootOf(entry).readOnly()
        && requireNonNull(transaction.index().folders().at(entry.place().folderPath())).state()
            != Folder.State.GONE) {
      transaction.index().pending().add(entry.place());
    }
  }

  /** Forgets the files that have been missing for long enough. */
  public static void expire(IndexWriter indexWriter) {
    Batch batch = Batch.fromStores();
    indexWriter.repeat(
        batch,
        transaction -> {
          List<Entry> page =
              transaction
                  .index()
                  .missing()
                  .before(WallClock.ago(transaction.settings().keepMissing()), false, PAGE);
          page.forEach(entry -> delete(transaction, entry));
          return page.size() == PAGE;
        });
    List<Long> untagged =
        indexWriter.read(
            index ->
                index
                    .missing()
                    .untaggedBetween(
                        WallClock.ago(Duration.ofDays(1)), WallClock.ago(KEEP_UNTAGGED)));
    indexWriter.forEach(
        batch,
        untagged,
        (transaction, id) -> {
          Entry entry = transaction.index().entries().get(id);
          if (entry != null && !entry.isPresent()) {
            delete(transaction, entry);
          }
        });
  }

  /**
   * Drops from the index all that is in or below a folder and in no root. The disk is not touched.
   */
  public static void forget(IndexWriter indexWriter, FilePath top) {
    indexWriter.forEach(
        Batch.fromStores(),
        indexWriter.read(index -> index.folders().under(top)),
        (transaction, path) -> {
          Folder folder = transaction.index().folders().at(path);
          if (folder != null && !transaction.settings().roots().covers(path)) {
            for (Entry entry : transaction.index().missing().andPresentIn(folder)) {
              transaction.touchGroupOf(entry);
              transaction.index().entries().delete(entry);
            }
            transaction.index().folders().deleteIfEmpty(folder);
          }
        });
    indexWriter.update(
        transaction ->
            transaction.index().problems().all().stream()
                .filter(
                    problem ->
                        top.contains(problem.path())
                            && transaction.settings().roots().of(problem.path()) == null)
                .forEach(
                    problem ->
                        transaction.index().problems().clear(problem.path(), problem.kind())));
  }

  private static void delete(Transaction transaction, Entry entry) {
    transaction.index().entries().delete(entry);
    Folder folder = requireNonNull(transaction.index().folders().at(entry.place().folderPath()));
    if (folder.state() == Folder.State.GONE) {
      transaction.index().folders().deleteIfEmpty(folder);
    }
  }
}
