package dev.tagd.reconcile;

import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.index.Entry;
import dev.tagd.index.Groups;
import dev.tagd.index.Journal;
import dev.tagd.index.Problem;
import dev.tagd.scan.Batch;
import dev.tagd.scan.Cause;
import dev.tagd.scan.OwnTags;
import dev.tagd.scan.Update;
import dev.tagd.scan.Workspace;
import dev.tagd.tag.TagRecord;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Respells tags, and merges every group of copies in which something changed, in the index. */
final class MergePass {
  private static final int PAGE = 200;

  private final Workspace workspace;
  private final Consumer<Journal.Change> edits;
  private final Batch batch = new Batch(Cause.MERGE);
  private long outsideRemovals;

  MergePass(Workspace workspace, Consumer<Journal.Change> edits) {
    this.workspace = workspace;
    this.edits = edits;
  }

  /**
   * Runs the pass.
   *
   * @param force whether to release the brake
   * @param catchUp scans files that turn out to have changed since the index saw them
   */
  void run(boolean force, Consumer<Set<FilePath>> catchUp) {
    respell();
    if (!force
        && workspace.read(
            index -> index.groups().markedAfter(Groups.Dirt.DUE, null, 1).isEmpty())) {
      return;
    }
    Set<FilePath> stale = round(force, true);
    if (!stale.isEmpty()) {
      catchUp.accept(stale);
      round(force, false);
    }
  }

  private Set<FilePath> round(boolean force, boolean patient) {
    workspace.update(batch, update -> update.index().groups().makeDue(Groups.Dirt.HELD));
    Freshness freshness = new Freshness();
    outsideRemovals = 0;
    if (!force) {
      each(
          (groups, last) -> groups.editedAfter(last, PAGE),
          (update, hash) ->
              outsideRemovals +=
                  new GroupMerge(update, hash, false, freshness).countOutsideRemovals());
    }
    long limit = workspace.settings().merging().maxRemovals();
    // Once on, the brake stays on for as long as it holds anything.
    boolean braking =
        outsideRemovals
            > (workspace.read(index -> index.problems().has(FilePath.TOP, Problem.Kind.BRAKE))
                ? 0
                : limit);
    workspace.update(
        batch,
        update ->
            update.reportOrClear(
                FilePath.TOP,
                Problem.Kind.BRAKE,
                Optional.of(
                        "the brake is on: edits outside tagd would take tags off "
                            + outsideRemovals
                            + " more files (max_removals = "
                            + limit
                            + "); see them with tagd log, then run tagd reconcile --force, or tagd undo")
                    .filter(message -> braking)));
    each(
        (groups, last) -> groups.markedAfter(Groups.Dirt.DUE, last, PAGE),
        (update, hash) -> new GroupMerge(update, hash, braking, freshness).apply(patient, edits));
    return freshness.stale();
  }

  private void each(
      BiFunction<Groups, @Nullable ContentHash, List<ContentHash>> pageAfter,
      BiConsumer<Update, ContentHash> work) {
    AtomicReference<@Nullable ContentHash> last = new AtomicReference<>();
    workspace.repeat(
        batch,
        update -> {
          List<ContentHash> page = pageAfter.apply(update.index().groups(), last.get());
          page.forEach(hash -> work.accept(update, hash));
          page.forEach(last::set);
          return page.size() == PAGE;
        });
  }

  private void respell() {
    workspace.repeat(
        new Batch(Cause.SPELLING),
        update -> {
          List<Long> ids = update.index().groups().takeRespellings(PAGE);
          for (long id : ids) {
            Entry entry = update.index().entries().get(id);
            if (entry != null) {
              TagRecord respelled = update.settings().spellings().apply(entry.own());
              OwnTags.changes(entry, respelled).stream()
                  .filter(edit -> entry.isPresent())
                  .forEach(edits);
              OwnTags.set(update, entry, respelled, 0, key -> false);
              update.save(entry);
            }
          }
          return ids.size() == PAGE;
        });
  }
}
