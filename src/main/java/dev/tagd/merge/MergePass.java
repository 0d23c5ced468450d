package dev.tagd.merge;

import dev.tagd.engine.Batch;
import dev.tagd.engine.Brake;
import dev.tagd.engine.Cause;
import dev.tagd.engine.IndexWriter;
import dev.tagd.engine.OwnTags;
import dev.tagd.engine.Settling;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.index.Doubt;
import dev.tagd.index.Entry;
import dev.tagd.index.Groups;
import dev.tagd.index.Journal;
import dev.tagd.index.MergeState;
import dev.tagd.index.Problem;
import dev.tagd.tag.TagRecord;
import java.util.Collection;
import java.util.List;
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
  private final Batch batch;
  private long outsideRemovals;

  public MergePass(IndexWriter indexWriter, Consumer<Journal.Change> edits) {
    this(indexWriter, edits, new Batch(Cause.MERGE));
  }

  /** For merges that are journalled as part of what caused them. */
  public MergePass(IndexWriter indexWriter, Consumer<Journal.Change> edits, Batch batch) {
    this.indexWriter = indexWriter;
    this.edits = edits;
    this.batch = batch;
  }

  /**
   * Runs the pass.
   *
   * @param force whether to release the brake
   * @param catchUp scans files that turn out to have changed since the index saw them
   */
  public void run(boolean force, Consumer<Set<FilePath>> catchUp) {
    respell();
    if (force) {
      indexWriter.forEach(
          new Batch(Cause.REVIEW),
          indexWriter.read(index -> index.doubts().ofKind(Doubt.Kind.BRAKE)),
          (transaction, doubt) -> Settling.accept(transaction, doubt).forEach(edits));
    }
    if (force || indexWriter.read(index -> !index.groups().dueAfter(null, 1).isEmpty())) {
      Set<FilePath> stale = round(force, true);
      if (!stale.isEmpty()) {
        catchUp.accept(stale);
        round(force, false);
      }
    }
    if (indexWriter.read(
        index ->
            !index.outsideEdits().isEmpty()
                || index.problems().has(FilePath.TOP, Problem.Kind.BRAKE))) {
      indexWriter.update(
          batch,
          transaction -> {
            transaction.index().outsideEdits().markMerged(batch.tick());
            Brake.releaseIfIdle(transaction.index());
          });
    }
  }

  /**
   * Merges the copies of some contents alone. While the brake is on, or could come on, removals
   * from outside wait.
   */
  public void runOn(Collection<ContentHash> contents) {
    Freshness freshness = new Freshness();
    indexWriter.forEach(
        batch,
        contents,
        (transaction, hash) -> {
          GroupMerge merge = new GroupMerge(transaction, hash, false, freshness);
          if (!Brake.stops(
              transaction.index(), transaction.settings(), merge.countOutsideRemovals())) {
            merge.apply(true, edits);
          }
        });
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
    boolean braking =
        outsideRemovals > 0
            && indexWriter.read(
                index ->
                    Brake.stops(
                        index,
                        indexWriter.settings(),
                        outsideRemovals + index.outsideEdits().countUnmergedFiles()));
    if (braking) {
      indexWriter.update(
          batch, transaction -> Brake.engage(transaction, outsideRemovals + " more files"));
    }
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
