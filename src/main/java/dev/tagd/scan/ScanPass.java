package dev.tagd.scan;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.Xattrs;
import dev.tagd.index.Folder;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes the index agree with some parts of the disk. A first scan, a rescan and a single event all
 * run through here. Hashing is left to {@link Hashing}.
 */
public final class ScanPass {
  private static final int SURVEYS_AHEAD = 32;

  private final Workspace workspace;
  private final Batch batch = new Batch(Cause.STORE);
  private final Deque<Visit> visits = new ArrayDeque<>();
  private boolean justRenamed;
  private final Map<FilePath, Survey> surveys = new HashMap<>();
  private boolean readsAhead;
  private boolean firstEver;
  private boolean verify;
  private long files;

  /**
   * A look, and how it came about.
   *
   * @param announced whether the scan of its parent asked for it
   * @param thorough whether every store is read, even if nothing seems to have changed
   * @param inNewRoot whether the index had never seen the root that it is in
   */
  record Visit(Look look, boolean announced, boolean thorough, boolean inNewRoot) {
    Visit(Look look) {
      this(look, false, false, false);
    }
  }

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
        .forEach(look -> visits.addLast(new Visit(look)));
    readsAhead =
        workspace.hashing().isStarted()
            && looks.stream()
                .filter(look -> look.names() == null)
                .noneMatch(look -> workspace.hashing().isOnSpinningDisk(look.folder()));
    firstEver = workspace.read(index -> index.entries().isEmpty());
    workspace.passes().add(batch.tick());
    try {
      workspace.repeat(
          batch,
          update -> {
            Visit visit = visits.pollFirst();
            if (visit != null) {
              surveyAhead();
              new FolderVisit(update, this, visit).run();
              surveys.remove(visit.look().folder());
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

  /** Starts to read a folder ahead, or gives the reading that was started. */
  @Nullable Survey survey(FilePath folder, boolean inNewRoot) {
    // Where names match in any letter case, a stat cannot make up for a listing that is out of
    // date.
    return readsAhead && (inNewRoot || !Xattrs.MAC)
        ? surveys.computeIfAbsent(folder, path -> new Survey(workspace, path, inNewRoot))
        : null;
  }

  /** Whether the index was empty when the pass began, so that nothing can have moved. */
  boolean isFirstEver() {
    return firstEver;
  }

  void countFiles(int count) {
    files += count;
    workspace.noteProgress();
  }

  boolean verifies() {
    return verify;
  }

  boolean sawOnlyRename(FilePath from, FilePath to) {
    return justRenamed
        || (workspace.observer().sawNoWriteTo(from) && workspace.observer().sawNoWriteTo(to));
  }

  private void surveyAhead() {
    Iterator<Visit> ahead = visits.iterator();
    for (int i = 0; i < SURVEYS_AHEAD && ahead.hasNext(); i++) {
      Visit next = ahead.next();
      if (next.announced()) {
        survey(next.look().folder(), next.inNewRoot());
      }
    }
  }
}
