package dev.tagd.edit;

import dev.tagd.engine.Cause;
import dev.tagd.engine.Settling;
import dev.tagd.fs.FilePath;
import dev.tagd.index.Doubt;
import dev.tagd.index.Entry;
import dev.tagd.index.Journal;
import dev.tagd.scan.TreeScanner;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Settles doubts on a person's word, in the files and in their copies. */
public final class Review {
  private Review() {}

  /** {@code accept} says whether to make the changes that were held back. */
  public static void run(
      TreeScanner scanner,
      List<Doubt> doubts,
      boolean accept,
      boolean dryRun,
      Consumer<Journal.Change> edits,
      BiConsumer<FilePath, String> failures) {
    new PromptChange(scanner, Cause.REVIEW, edits, failures)
        .run(
            scanner
                .indexWriter()
                .read(
                    index ->
                        doubts.stream()
                            .map(doubt -> index.entries().get(doubt.entry()))
                            .filter(Objects::nonNull)
                            .map(Entry::path)
                            .toList()),
            doubts,
            dryRun,
            // The scan may have settled one, or part of it.
            (transaction, asked) ->
                transaction
                    .index()
                    .doubts()
                    .get(asked.id())
                    .map(
                        doubt -> {
                          (accept
                                  ? Settling.accept(transaction, doubt)
                                  : Settling.dismiss(transaction, doubt))
                              .forEach(edits);
                          return transaction.index().entries().get(doubt.entry());
                        }));
  }
}
