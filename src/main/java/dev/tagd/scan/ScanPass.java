package dev.tagd.scan;

import dev.tagd.fs.FilePath;
import dev.tagd.index.Folder;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;

/**
 * Makes the index agree with some parts of the disk. A first scan, a rescan and a single event all
 * run through here. Hashing is left to {@link Hashing}.
 */
public final class ScanPass {
  private final Workspace workspace;
  private final Batch batch = new Batch(Cause.STORE);
  private final Deque<Visit> visits = new ArrayDeque<>();
  private boolean justRenamed;
  private boolean verify;
  private long files;

  /**
   * A look, and how it came about.
   *
   * @param announced whether the scan of its parent asked for it
   * @param thorough whether every store is read, even if nothing seems to have changed
   */
  record Visit(Look look, boolean announced, boolean thorough) {}

  public ScanPass(Workspace workspace) {
    this.workspace = workspace;
  }

  /** Makes the pass hash every file again. */
  public ScanPass verifying(boolean wanted) {
    verify = wanted;
    return this;
  }

  /** Tells the pass that the caller itself has just made any renames that it finds. */
  public ScanPass afterRenaming(boolean renamed) {
    justRenamed = renamed;
    return this;
  }

  /** Returns how many files it saw. */
  public long run(Collection<Look> looks) {
    visit(looks);
    // Only now is it known what was deleted, and what merely moved.
    workspace.forEach(
        batch,
        workspace.read(index -> index.folders().in(Folder.State.LEAVING)),
        Departures::emptyFolder);
    new Replacements(workspace, batch).resolve();
    return files;
  }

  /** As {@link #run}, but leaves the conclusions to a wider pass that follows at once. */
  public void visit(Collection<Look> looks) {
    looks.stream()
        .sorted(Comparator.comparing(Look::folder))
        .forEach(look -> visits.addLast(new Visit(look, false, false)));
    workspace.passes().add(batch.tick());
    try {
      workspace.repeat(
          batch,
          update -> {
            Visit visit = visits.pollFirst();
            if (visit != null) {
              new FolderVisit(update, this, visit).run();
            }
            return !visits.isEmpty();
          });
    } finally {
      workspace.passes().remove(batch.tick());
    }
  }

  /** Queues a visit to be made next. */
  void push(Visit visit) {
    visits.addFirst(visit);
  }

  void countFile() {
    files++;
    workspace.noteProgress();
  }

  boolean verifies() {
    return verify;
  }

  boolean sawOnlyRename(FilePath from, FilePath to) {
    return justRenamed
        || (workspace.observer().sawNoWriteTo(from) && workspace.observer().sawNoWriteTo(to));
  }
}
