package dev.tagd.reconcile;

import static java.util.Objects.requireNonNull;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.WallClock;
import dev.tagd.index.Entry;
import dev.tagd.index.Folder;
import dev.tagd.scan.Batch;
import dev.tagd.scan.Cause;
import dev.tagd.scan.Update;
import dev.tagd.scan.Workspace;
import java.time.Duration;
import java.util.List;

/** Lets go, step by step, of files that were deleted. */
public final class Housekeeping {
  private static final int PAGE = 500;

  /** Without tags, a missing file is remembered only to save a rehash if it comes back. */
  private static final Duration KEEP_UNTAGGED = Duration.ofHours(1);

  private Housekeeping() {}

  /** Queues the removal of the lines of files that went missing before a time. */
  static void releasePlaces(Workspace workspace, long before) {
    workspace.repeat(
        new Batch(Cause.STORE),
        update -> {
          List<Entry> page = update.index().missing().before(before, true, PAGE);
          page.forEach(entry -> release(update, entry));
          return page.size() == PAGE;
        });
  }

  static void release(Update update, Entry entry) {
    entry.setAbsence(entry.absence().released());
    update.save(entry);
    boolean hasLine = update.index().lines().at(entry.place()).entry() == entry.id();
    if (hasLine
        && !update.rootOf(entry).readOnly()
        && requireNonNull(update.index().folders().at(entry.place().folderPath())).state()
            != Folder.State.GONE) {
      update.index().pending().add(entry.place());
    }
  }

  /** Forgets the files that have been missing for long enough. */
  static void expire(Workspace workspace) {
    Batch batch = new Batch(Cause.STORE);
    workspace.repeat(
        batch,
        update -> {
          List<Entry> page =
              update
                  .index()
                  .missing()
                  .before(WallClock.ago(update.settings().keepMissing()), false, PAGE);
          page.forEach(entry -> delete(update, entry));
          return page.size() == PAGE;
        });
    List<Long> untagged =
        workspace.read(
            index ->
                index
                    .missing()
                    .untaggedBetween(
                        WallClock.ago(Duration.ofDays(1)), WallClock.ago(KEEP_UNTAGGED)));
    workspace.forEach(
        batch,
        untagged,
        (update, id) -> {
          Entry entry = update.index().entries().get(id);
          if (entry != null && !entry.isPresent()) {
            delete(update, entry);
          }
        });
  }

  /**
   * Drops from the index all that is in or below a folder and in no root. The disk is not touched.
   */
  public static void forget(Workspace workspace, FilePath top) {
    workspace.forEach(
        new Batch(Cause.STORE),
        workspace.read(index -> index.folders().under(top)),
        (update, path) -> {
          Folder folder = update.index().folders().at(path);
          if (folder != null && !update.settings().roots().covers(path)) {
            for (Entry entry : update.index().missing().andPresentIn(folder)) {
              update.touchGroupOf(entry);
              update.index().entries().delete(entry);
            }
            update.index().folders().deleteIfEmpty(folder);
          }
        });
    workspace.update(
        new Batch(Cause.STORE),
        update ->
            update.index().problems().all().stream()
                .filter(
                    problem ->
                        top.contains(problem.path())
                            && update.settings().roots().of(problem.path()) == null)
                .forEach(
                    problem -> update.index().problems().clear(problem.path(), problem.kind())));
  }

  private static void delete(Update update, Entry entry) {
    update.index().entries().delete(entry);
    Folder folder = requireNonNull(update.index().folders().at(entry.place().folderPath()));
    if (folder.state() == Folder.State.GONE) {
      update.index().folders().deleteIfEmpty(folder);
    }
  }
}
