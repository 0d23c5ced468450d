package dev.tagd.edit;

import dev.tagd.engine.Batch;
import dev.tagd.engine.Cause;
import dev.tagd.engine.IndexWriter;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.index.Entry;
import dev.tagd.index.Journal;
import dev.tagd.merge.MergePass;
import dev.tagd.scan.ScanRequest;
import dev.tagd.scan.TreeScanner;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A change to some entries that reaches their copies and all their stores at once, as one batch.
 */
final class PromptChange {
  private final TreeScanner scanner;
  private final IndexWriter indexWriter;
  private final Cause cause;
  private final Consumer<Journal.Change> edits;
  private final BiConsumer<FilePath, String> failures;

  PromptChange(
      TreeScanner scanner,
      Cause cause,
      Consumer<Journal.Change> edits,
      BiConsumer<FilePath, String> failures) {
    this.scanner = scanner;
    this.indexWriter = scanner.indexWriter();
    this.cause = cause;
    this.edits = edits;
    this.failures = failures;
  }

  /**
   * Makes the change.
   *
   * @param paths are scanned first
   * @param step returns the entry that it has changed and saved, if any
   */
  <T> void run(
      Collection<FilePath> paths,
      List<T> items,
      boolean dryRun,
      BiFunction<Transaction, T, Optional<Entry>> step) {
    scanner.scan(ScanRequest.at(paths));
    Set<FilePath> changed = new HashSet<>();
    Supplier<Set<FilePath>> change =
        () -> {
          Batch batch = new Batch(cause);
          Set<ContentHash> contents = new LinkedHashSet<>();
          indexWriter.forEach(
              batch,
              items,
              (transaction, item) ->
                  step.apply(transaction, item)
                      .ifPresent(
                          entry -> {
                            transaction.wantWrite(entry);
                            changed.add(entry.path());

                            Optional.ofNullable(entry.groupHash())
                                .filter(hash -> mayHaveCopy(transaction, entry, hash))
                                .ifPresent(contents::add);
                          }));
          new MergePass(indexWriter, edits.andThen(edit -> changed.add(edit.path())), batch)
              .runOn(contents);
          return changed;
        };
    if (dryRun) {
      indexWriter.dryRun(change);
    } else {
      new TagEditor(scanner, cause, failures).flush(change.get());
    }
  }

  /** The merge of a file that has none can wait for the next reconcile. */
  private static boolean mayHaveCopy(Transaction transaction, Entry entry, ContentHash hash) {
    return transaction.settings().hub().isPresent()
        || transaction.index().entries().isPresentElsewhere(hash, entry);
  }
}
