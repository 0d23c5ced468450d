package dev.tagd.scan;

import dev.tagd.engine.Batch;
import dev.tagd.engine.IndexWriter;
import dev.tagd.engine.Inheritances;
import dev.tagd.engine.Transaction;
import dev.tagd.index.Absence;
import dev.tagd.index.Entry;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;

/** Decides, at the end of a pass, what the files that replaced others at their paths inherit. */
final class Replacements {
  private final IndexWriter indexWriter;
  private final Batch batch;
  private final Set<Long> running;
  private final Set<Shape> left = new HashSet<>();
  private final Set<Shape> came = new HashSet<>();

  /** What a move across file systems keeps of a file. */
  private record Shape(long size, long mtime) {
    Shape(Entry entry) {
      this(entry.stamp().size(), entry.stamp().mtime());
    }
  }

  Replacements(IndexWriter indexWriter, Batch batch, Set<Long> running) {
    this.running = running;
    this.indexWriter = indexWriter;
    this.batch = batch;
  }

  void resolve() {
    List<Long> ids = indexWriter.read(index -> index.missing().replaced());
    indexWriter.forEach(
        batch,
        ids,
        (transaction, id) ->
            withPair(
                transaction,
                id,
                (old, successor) -> {
                  if (!new Shape(old).equals(new Shape(successor))) {
                    left.add(new Shape(old));
                    came.add(new Shape(successor));
                  }
                }));
    indexWriter.forEach(
        batch,
        ids,
        (transaction, id) ->
            withPair(
                transaction,
                id,
                (old, successor) -> {
                  // Files that traded places by being copied are matched by content instead.
                  boolean traded =
                      came.contains(new Shape(old)) && left.contains(new Shape(successor));
                  boolean moved = hasNewName(transaction, old);
                  old.changeAbsence(Absence::released);
                  transaction.save(old);
                  if (!traded && old.isFolder() == successor.isFolder() && !moved) {
                    Inheritances.pass(transaction, old, successor);
                  }
                }));
  }

  /** A hard link that left a folder which then went too was entered as one more link. It moved. */
  private static boolean hasNewName(Transaction transaction, Entry old) {
    return !old.isFolder()
        && old.heir().isEmpty()
        && transaction.index().entries().withInode(old.stamp().inode()).stream()
            .anyMatch(
                link ->
                    link.isPresent()
                        && link.stamp().isSameFile(old.stamp())
                        && link.content().since() >= old.replacedIn().orElseThrow()
                        && !link.place().equals(old.place())
                        && !Arrival.isBackupName(link.place().name(), old.place().name()));
  }

  private void withPair(Transaction transaction, long id, BiConsumer<Entry, Entry> work) {
    Entry old = transaction.index().entries().get(id);
    // A pass that is still under way may yet find the old file elsewhere.
    if (old == null
        || old.replacedIn().isEmpty()
        || running.contains(old.replacedIn().getAsLong())) {
      return;
    }
    Entry successor = transaction.index().entries().at(old.path());
    if (successor != null) {
      work.accept(old, successor);
    } else {
      old.changeAbsence(Absence::notReplaced);
      transaction.save(old);
    }
  }
}
