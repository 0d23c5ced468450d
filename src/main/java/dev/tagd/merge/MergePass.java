package dev.tagd.merge;

import dev.tagd.engine.Batch;
import dev.tagd.engine.Cause;
import dev.tagd.engine.IndexWriter;
import dev.tagd.engine.OwnTags;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.index.Entry;
import dev.tagd.index.Groups;
import dev.tagd.index.Journal;
import dev.tagd.index.MergeState;
import dev.tagd.index.Problem;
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
public final class MergePass {
  private static final int PAGE = 200;

  private final IndexWriter indexWriter;
  private final Consumer<Journal.Change> edits;
  private final Batch batch = new Batch(Cause.MERGE);
  private long outsideRemovals;

  public MergePass(IndexWriter indexWriter, Consumer<Journal.Change> edits) {
    this.indexWriter = indexWriter;
    this.edits = edits;
  }

  /**
   * Runs the pass.
   *
   * @param force whether to release the brake
   * @param catchUp scans files that turn out to have changed since the index saw them
   */
  public void run(boolean force, Consumer<Set<FilePath>> catchUp) {
    respell();
    if (!force && indexWriter.read(index -> index.groups().dueAfter(null, 1).isEmpty())) {
      return;
    }
    Set<FilePath> stale = round(force, true);
    if (!stale.isEmpty()) {
      catchUp.accept(stale);
      round(force, false);
    }
  }

  private Set<FilePath> round(boolean force, boolean deferIfChanged) {
    indexWriter.update(batch, transaction -> transaction.index().groups().makeDue(MergeState.HELD));
    Freshness freshness = new Freshness();
    outsideRemovals = 0;
    if (!force) {
      each(
          (groups, last) -> groups.editedAfter(last, PAGE),
          (transaction, hash) ->
              outsideRemovals +=
                  new GroupMerge(transaction, hash, false, freshness).countOutsideRemovals());
    }
    long limit = indexWriter.settings().merging().maxRemovals();
    // Once on, the brake stays on for as long as it holds anything.
    boolean braking =
        outsideRemovals
            > (indexWriter.read(index -> index.problems().has(FilePath.TOP, Problem.Kind.BRAKE))
                ? 0
                : limit);
    indexWriter.update(
        batch,
        transaction ->
            transaction.reportOrClear(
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
        (groups, last) -> groups.dueAfter(last, PAGE),
        (transaction, hash) ->
            new GroupMerge(transaction, hash, braking, freshness).apply(deferIfChanged, edits));
    return freshness.stale();
  }

  private void each(
      BiFunction<Groups, @Nullable ContentHash, List<ContentHash>> pageAfter,
      BiConsumer<Transaction, ContentHash> work) {
    AtomicReference<@Nullable ContentHash> last = new AtomicReference<>();
    indexWriter.repeat(
        batch,
        transaction -> {
          List<ContentHash> page = pageAfter.apply(transaction.index().groups(), last.get());
          page.forEach(hash -> work.accept(transaction, hash));
          page.forEach(last::set);
          return page.size() == PAGE;
        });
  }

  private void respell() {
    indexWriter.repeat(
        new Batch(Cause.SPELLING),
        transaction -> {
          List<Long> ids = transaction.index().groups().takeRespellings(PAGE);
          for (long id : ids) {
            Entry entry = transaction.index().entries().get(id);
            if (entry != null && !transaction.isHandsOff(entry)) {
              TagRecord respelled = transaction.settings().spellings().apply(entry.own());
              Journal.Change.between(entry, respelled).stream()
                  .filter(edit -> entry.isPresent())
                  .forEach(edits);
              OwnTags.adjust(transaction, entry, respelled);
              transaction.save(entry);
            }
          }
          return ids.size() == PAGE;
        });
  }
}
