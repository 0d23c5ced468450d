package dev.tagd.reconcile;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.WallClock;
import dev.tagd.index.Journal;
import dev.tagd.index.Problem;
import dev.tagd.scan.CatchUp;
import dev.tagd.scan.Look;
import dev.tagd.scan.ScanPass;
import dev.tagd.scan.Workspace;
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

  private final Workspace workspace;
  private final Consumer<Journal.Change> edits;

  /** {@code edits} is told of each change to a file's tags. */
  public Reconciler(Workspace workspace, Consumer<Journal.Change> edits) {
    this.workspace = workspace;
    this.edits = edits;
  }

  /**
   * As a person asks for it, after a scan. It waits a moment for folders that are not yet quiet.
   */
  public void now(boolean force) {
    new MergePass(workspace, edits)
        .run(
            force,
            stale ->
                CatchUp.run(
                    workspace, () -> new ScanPass(workspace).run(Look.at(stale)), left -> {}));
    List<FilePath> lost = workspace.read(index -> index.folders().awaitingSidecar());
    if (!lost.stream().allMatch(Quiet.folders(workspace))) {
      long end = System.nanoTime() + Quiet.SPAN.toNanos();
      while (System.nanoTime() < end) {
        LockSupport.parkNanos(end - System.nanoTime());
      }
      new ScanPass(workspace).run(lost.stream().map(Look::tree).toList());
    }
    finish(new StoreWriter(workspace).restoring(Quiet.folders(workspace)), WallClock.tick());
  }

  /** Tells of the edits that {@link #now} would make, and makes none. */
  public List<Problem> rehearse(boolean force) {
    return workspace.rehearse(
        () -> {
          new MergePass(workspace, edits).run(force, stale -> {});
          return workspace.read(index -> index.problems().all());
        });
  }

  /**
   * As the daemon runs it. A deleted file's line stays for at least one whole interval.
   *
   * @param lastRun when the one before this began, in microseconds
   * @param deleting see {@link StoreWriter#unattended}
   */
  public void scheduled(long lastRun, Supplier<Predicate<FilePath>> deleting) {
    new MergePass(workspace, edits)
        .run(false, stale -> new ScanPass(workspace).run(Look.at(stale)));
    finish(
        new StoreWriter(workspace).unattended(deleting).restoring(Quiet.folders(workspace)),
        Math.min(lastRun, WallClock.ago(SLOWEST_SAVE)));
  }

  private void finish(StoreWriter writer, long missingBefore) {
    Housekeeping.releasePlaces(workspace, missingBefore);
    writer.flush();
    Housekeeping.expire(workspace);
  }
}
