package dev.tagd.scan;

import dev.tagd.engine.Batch;
import dev.tagd.engine.Brake;
import dev.tagd.engine.Cause;
import dev.tagd.engine.IndexWriter;
import dev.tagd.engine.OwnTags;
import dev.tagd.engine.Transaction;
import dev.tagd.index.Doubt;
import dev.tagd.index.Entry;
import dev.tagd.index.OutsideEdits;
import dev.tagd.tag.TagList;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Revises what was made of recent edits, once a pass has shown what else happened. */
final class Hindsight {
  private Hindsight() {}

  static void afterPass(IndexWriter indexWriter, Batch batch) {
    // A sync tool delivered the deletion of a file as its line first, and then the file.
    indexWriter.forEach(
        batch,
        indexWriter.read(index -> index.outsideEdits().linesOfMissingFiles()),
        Hindsight::takeBack);
    long files = indexWriter.read(index -> index.outsideEdits().countUnmergedFiles());
    if (indexWriter.read(index -> Brake.stops(index, indexWriter.settings(), files))) {
      indexWriter.forEach(
          batch,
          indexWriter.read(index -> index.outsideEdits().unmergedRemovals()),
          Hindsight::holdBack);
      indexWriter.update(
          batch,
          transaction -> {
            int held = transaction.index().doubts().ofKind(Doubt.Kind.BRAKE).size();
            Brake.engage(transaction, held + (held == 1 ? " file" : " files"));
            Brake.releaseIfIdle(transaction.index());
          });
    }
    indexWriter.forEach(
        batch,
        indexWriter.read(index -> index.doubts().moot()),
        (transaction, doubt) -> {
          Optional.ofNullable(transaction.index().entries().get(doubt.entry()))
              .filter(entry -> !entry.isPresent())
              .ifPresent(entry -> EarlyLines.release(transaction, entry));
          transaction.index().doubts().close(doubt);
        });
  }

  private static void takeBack(Transaction transaction, OutsideEdits.Edit edit) {
    restore(transaction, edit, (entry, tags) -> {});
  }

  private static void holdBack(Transaction transaction, OutsideEdits.Edit edit) {
    restore(transaction, edit, (entry, tags) -> Brake.hold(transaction, entry, tags));
  }

  private static void restore(
      Transaction transaction, OutsideEdits.Edit edit, BiConsumer<Entry, TagList> restored) {
    Entry edited = transaction.index().entries().get(edit.entry());
    Entry entry =
        edited != null && edited.heir().isPresent()
            ? transaction.index().entries().get(edited.heir())
            : edited;
    transaction.index().outsideEdits().remove(edit);
    TagList tags =
        entry == null
            ? TagList.EMPTY
            : edit.removed().filter(tag -> !entry.own().tags().has(tag.key()));
    if (entry != null && !tags.isEmpty()) {
      transaction.because(Cause.RESTORE, () -> OwnTags.restore(transaction, entry, tags));
      transaction.save(entry);
      restored.accept(entry, tags);
    }
  }
}
