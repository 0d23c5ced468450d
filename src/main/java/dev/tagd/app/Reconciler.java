package dev.tagd.app;

import dev.tagd.engine.IndexWriter;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.WallClock;
import dev.tagd.index.Journal;
import dev.tagd.index.Problem;
import dev.tagd.merge.MergePass;
import dev.tagd.scan.CatchUp;
import dev.tagd.scan.ScanRequest;
import dev.tagd.scan.TreeScanner;
import dev.tagd.write.Housekeeping;
import dev.tagd.write.Lapses;
import dev.tagd.write.Quiet;
import dev.tagd.write.StoreWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** One reconcile: merge across copies, write the stores, and tidy up after deleted files. */
public final class Reconciler {
  /** An editor that deletes a file before it writes the new one is done well within this. */
  private static final Duration SLOWEST_SAVE = Duration.ofSeconds(5);

  private final TreeScanner scanner;
  private final IndexWriter indexWriter;
  private final Consumer<Journal.Change> edits;

  /** {@code edits} is told of each change to a file's tags. */
  public Reconciler(TreeScanner scanner, Consumer<Journal.Change> edits) {
    this.scanner = scanner;
    this.indexWriter = scanner.indexWriter();
    this.edits = edits;
  }

  /**
   * As a person asks for it, after a scan. It waits a moment for folders that are not yet quiet.
   */
  public void now(boolean force) {
    new MergePass(indexWriter, edits)
        .run(
            force,
            stale -> CatchUp.run(scanner, () -> scanner.scan(ScanRequest.at(stale)), left -> {}));
    List<FilePath> lost = indexWriter.read(index -> index.folders().awaitingSidecar());
    if (!lost.stream().allMatch(Quiet.folders(indexWriter))) {
      long end = System.nanoTime() + Quiet.SPAN.toNanos();
      while (System.nanoTime() < end) {
        LockSupport.parkNanos(end - System.nanoTime());
      }
      scanner.scan(lost.stream().map(ScanRequest::tree).toList());
    }
    finish(new StoreWriter(scanner).restoring(Quiet.folders(indexWriter)), WallClock.tick());
  }

  /** Tells of the edits that {@link #now} would make, and makes none. */
  public List<Problem> preview(boolean force) {
    try (IndexWriter copy = indexWriter.copy()) {
      new MergePass(copy, edits).run(force, stale -> {});
      return copy.read(index -> index.problems().toReport());
    }
  }

  /**
   * As the daemon runs it. A deleted file's line stays for at least one whole interval.
   *
   * @param lastRun when the one before this began, in microseconds
   * @param deleting see {@link StoreWriter#unattended}
   */
  public void scheduled(long lastRun, Supplier<Predicate<FilePath>> deleting) {
    new MergePass(indexWriter, edits).run(false, stale -> scanner.scan(ScanRequest.at(stale)));
    finish(
        new StoreWriter(scanner).unattended(deleting).restoring(Quiet.folders(indexWriter)),
        Math.min(lastRun, WallClock.ago(SLOWEST_SAVE)));
  }

  private void finish(StoreWriter writer, long missingBefore) {
    Housekeeping.releasePlaces(indexWriter, missingBefore);
    Lapses.run(indexWriter);
    writer.flush();
    Housekeeping.expire(indexWriter);
  }
}
