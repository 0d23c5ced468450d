package dev.tagd.write;

import static java.util.Objects.requireNonNull;

import dev.tagd.config.Settings;
import dev.tagd.engine.Batch;
import dev.tagd.engine.IndexWriter;
import dev.tagd.engine.Inheritances;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.WallClock;
import dev.tagd.index.Entry;
import dev.tagd.index.Folder;
import dev.tagd.index.Index;
import dev.tagd.index.MissingEntries;
import dev.tagd.index.Place;
import dev.tagd.index.VolumeTable;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/** Lets go, step by step, of files that were deleted. */
public final class Housekeeping {
  private static final int PAGE = 500;

  /** Without tags, a missing file is remembered only to save a rehash if it comes back. */
  private static final Duration KEEP_UNTAGGED = Duration.ofHours(1);

  private Housekeeping() {}

  /** Queues the removal of the lines of files that went missing before a time. */
  public static void releasePlaces(IndexWriter indexWriter, long before) {
    indexWriter.inPages(
        Batch.fromStores(),
        index -> index.missing().before(before, true, PAGE),
        (transaction, page) -> {
          page.forEach(entry -> release(transaction, entry));
          page.stream()
              .map(Entry::heir)
              .distinct()
              .forEach(heir -> Inheritances.forgetOldVersions(transaction, heir));
        });
  }

  /**
   * Lets go at once of the files that a command has taken from a place, even if that is hands-off.
   */
  public static void vacate(Transaction transaction, Place place) {
    transaction.index().entries().holding(place).stream()
        .filter(entry -> !entry.isPresent())
        .forEach(entry -> release(transaction, entry));
    if (transaction.isHandsOff(place.folderPath())
        && transaction.index().lines().at(place).owner().isPresent()) {
      transaction.index().pending().add(place);
    }
  }

  private static void release(Transaction transaction, Entry entry) {
    Inheritances.release(transaction, entry);
    boolean hasLine = transaction.index().lines().at(entry.place()).belongsTo(entry);
    if (hasLine
        && transaction.mayWriteUnasked(entry)
        && requireNonNull(transaction.index().folders().at(entry.place().folderPath())).state()
            != Folder.State.GONE) {
      transaction.index().pending().add(entry.place());
    }
  }

  /** Forgets the missing files, the history and the listings' hashes that are old enough. */
  public static void expire(IndexWriter indexWriter) {
    Settings settings = indexWriter.settings();
    indexWriter.inPages(
        Batch.fromStores(),
        index -> index.journal().oldestBefore(WallClock.ago(settings.keepJournal())),
        (transaction, batches) -> batches.forEach(transaction.index().journal()::delete));
    long kept = WallClock.ago(settings.keepMissing());
    if (indexWriter.read(index -> index.hashCache().hasUnusedSince(kept))) {
      indexWriter.update(transaction -> transaction.index().hashCache().deleteUnusedSince(kept));
    }
    deleteAll(indexWriter, missing -> missing.before(kept, false, PAGE));
    deleteAll(
        indexWriter,
        missing ->
            missing.untaggedBetween(
                WallClock.ago(Duration.ofDays(1)), WallClock.ago(KEEP_UNTAGGED), PAGE));
  }

  /**
   * Drops from the index all that is in or below a folder and in no root, or the tree of a drive
   * that is away. The disk is not touched.
   */
  public static void forget(IndexWriter indexWriter, FilePath top) {
    List<VolumeTable.Away> away = indexWriter.read(index -> index.volumes().away());
    away.stream()
        .filter(tree -> tree.home().equals(top))
        .forEach(tree -> forget(indexWriter, tree.path()));
    boolean isAway = away.stream().anyMatch(tree -> tree.path().equals(top));
    indexWriter.forEach(
        Batch.fromStores(),
        indexWriter.read(index -> index.folders().under(top)),
        (transaction, path) -> {
          Folder folder = transaction.index().folders().at(path);
          if (folder != null && (isAway || !transaction.settings().roots().covers(path))) {
            List<Entry> entries = transaction.index().entries().allIn(folder);
            entries.forEach(transaction::touchGroupOf);
            transaction.index().entries().delete(entries);
            transaction.index().folders().deleteIfEmpty(folder);
          }
        });
    indexWriter.update(
        transaction -> {
          Folder parent = transaction.index().folders().at(top.parent());
          if (parent != null
              && !top.isTop()
              && !transaction.settings().roots().indexes(top, true)) {
            transaction
                .index()
                .entries()
                .delete(transaction.index().entries().holding(parent.place(top.name())));
          }
        });
    indexWriter.update(
        transaction ->
            transaction.index().problems().all().stream()
                .filter(
                    problem ->
                        top.contains(problem.path())
                            && !transaction.settings().roots().covers(problem.path().parent())
                            && !transaction.settings().roots().isRoot(problem.path()))
                .forEach(
                    problem ->
                        transaction.index().problems().clear(problem.path(), problem.kind())));
  }

  private static void deleteAll(
      IndexWriter indexWriter, Function<MissingEntries, List<Entry>> nextPage) {
    indexWriter.inPages(
        Batch.fromStores(),
        index -> nextPage.apply(index.missing()),
        (transaction, page) -> {
          Index index = transaction.index();
          index.entries().delete(page);
          page.stream()
              .map(entry -> entry.place().folderPath())
              .distinct()
              .map(path -> requireNonNull(index.folders().at(path)))
              .filter(folder -> folder.state() == Folder.State.GONE)
              .forEach(index.folders()::deleteIfEmpty);
        });
  }
}
