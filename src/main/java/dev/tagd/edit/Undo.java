package dev.tagd.edit;

import dev.tagd.engine.Batch;
import dev.tagd.engine.Cause;
import dev.tagd.engine.IndexWriter;
import dev.tagd.engine.OwnTags;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.WallClock;
import dev.tagd.index.Entry;
import dev.tagd.index.Index;
import dev.tagd.index.Journal;
import dev.tagd.scan.ScanRequest;
import dev.tagd.scan.TreeScanner;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagRecord;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reverts a batch of the journal. A tag that was edited again since is left as it is. */
public final class Undo {
  private final TreeScanner scanner;
  private final IndexWriter indexWriter;
  private final Journal.Batch batch;

  public Undo(TreeScanner scanner, Journal.Batch batch) {
    this.scanner = scanner;
    this.indexWriter = scanner.indexWriter();
    this.batch = batch;
  }

  /** The newest batch that still stands and is not itself an undo. */
  public static Optional<Journal.Batch> latest(Journal journal) {
    return journal.newestStanding(Cause.UNDO.label());
  }

  /** Returns how many of the batch's changes were left because of later edits. */
  public long run(
      boolean dryRun, Consumer<Journal.Change> edits, BiConsumer<FilePath, String> failures) {
    List<Journal.Change> changes =
        new ArrayList<>(indexWriter.read(index -> index.journal().changes(batch)));
    Collections.reverse(changes);
    Set<FilePath> paths =
        indexWriter.read(
            index ->
                changes.stream()
                    .map(change -> find(index, change))
                    .filter(Objects::nonNull)
                    .map(Entry::path)
                    .collect(Collectors.toSet()));
    scanner.scan(ScanRequest.at(paths));
    AtomicLong kept = new AtomicLong();
    Batch undo = new Batch(Cause.UNDO);
    Supplier<Long> revert =
        () -> {
          indexWriter.forEach(
              undo,
              changes,
              (transaction, change) -> kept.addAndGet(revert(transaction, change, edits) ? 0 : 1));
          indexWriter.update(undo, transaction -> transaction.index().journal().markUndone(batch));
          return kept.get();
        };
    if (dryRun) {
      return indexWriter.dryRun(revert);
    }
    long count = revert.get();
    new TagEditor(scanner, Cause.UNDO, failures).flush(paths);
    return count;
  }

  private boolean revert(
      Transaction transaction, Journal.Change change, Consumer<Journal.Change> edits) {
    Entry entry = find(transaction.index(), change);
    TagKey key = change.key();
    if (entry == null || !entry.own().only(key).equals(change.after())) {
      return false;
    }
    Tag before = change.before().tags().get(key);
    Tag after = change.after().tags().get(key);
    boolean merged = batch.cause().equals(Cause.MERGE.label());
    boolean rejects = before == null && (merged || !change.before().isEmpty());
    TagRecord own =
        before != null
            ? entry.own().with(before)
            : rejects ? entry.own().rejecting(key) : entry.own().without(key);
    // The copy that a merge took its value from keeps it, and the two are then in conflict.
    boolean alone =
        rejects || (merged && before != null && after != null && before.clashesWith(after));
    Journal.Change.between(entry, own).forEach(edits);
    if (alone) {
      OwnTags.setAsIs(transaction, entry, own, WallClock.tick(), any -> false);
    } else {
      OwnTags.set(transaction, entry, own, WallClock.tick(), any -> true);
    }
    transaction.save(entry);
    transaction.wantWrite(entry);
    return true;
  }

  private static @Nullable Entry find(Index index, Journal.Change change) {
    return change.entry().isEmpty()
        ? index.entries().at(change.path())
        : index.entries().get(change.entry());
  }
}
