package dev.tagd.scan;

import dev.tagd.engine.Batch;
import dev.tagd.engine.Cause;
import dev.tagd.engine.IndexWriter;
import dev.tagd.engine.Inheritances;
import dev.tagd.engine.Transaction;
import dev.tagd.identity.Replacement;
import dev.tagd.index.Absence;
import dev.tagd.index.Doubt;
import dev.tagd.index.Entry;
import dev.tagd.index.Place;
import dev.tagd.tag.TagList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * At the end of a pass, has each {@link Replacement} judged, and passes the tags on after a save.
 */
final class Replacements {
  private final IndexWriter indexWriter;
  private final Batch batch;
  private final Set<Long> running;

  /** {@code running} are the ticks of the passes that are still under way. */
  Replacements(IndexWriter indexWriter, Batch batch, Set<Long> running) {
    this.indexWriter = indexWriter;
    this.batch = batch;
    this.running = running;
  }

  void resolve() {
    List<Long> ids = indexWriter.read(index -> index.missing().replaced());
    if (ids.isEmpty()) {
      return;
    }
    Replacement.Exchanges exchanges = new Replacement.Exchanges();
    indexWriter.read(index -> index.missing().stampsOfLatelyGone()).forEach(exchanges::addMissing);
    indexWriter.forEach(
        batch, ids, (transaction, id) -> find(transaction, id).ifPresent(exchanges::add));
    indexWriter.forEach(
        batch,
        ids,
        (transaction, id) ->
            find(transaction, id).ifPresent(found -> settle(transaction, found, exchanges)));
  }

  private static void settle(
      Transaction transaction, Replacement replacement, Replacement.Exchanges exchanges) {
    Entry old = replacement.old();
    List<Entry> names =
        transaction.index().entries().withInode(old.stamp().inode()).stream()
            .filter(name -> !isTwin(transaction, old, name.place()))
            .toList();
    Replacement.Verdict verdict = replacement.judge(exchanges, names);
    Entry successor = replacement.successor();
    boolean follows =
        transaction.settings().merging().followsStores() && old.isFolder() == successor.isFolder();
    TagList others = old.own().tags().filter(tag -> !successor.own().tags().has(tag.key()));
    if (old.heir().equals(OptionalLong.of(successor.id()))
        || verdict == Replacement.Verdict.TRADED
        || verdict == Replacement.Verdict.MOVED) {
      Inheritances.release(transaction, old);
      return;
    }
    if (verdict == Replacement.Verdict.SAVED || follows) {
      Inheritances.pass(transaction, old, successor, Cause.SAVE);
    } else {
      Inheritances.withhold(transaction, successor, others);
      if (verdict == Replacement.Verdict.DISPLACED
          && !others.isEmpty()
          && !transaction.isHandsOff(successor)
          && transaction.index().doubts().of(old, Doubt.Kind.EARLY).isEmpty()) {
        transaction
            .index()
            .doubts()
            .raise(
                successor,
                Doubt.Kind.DISPLACED,
                others,
                "the file that had this name had them, and another was moved into its place",
                OptionalLong.of(old.id()));
      }
    }
    Inheritances.release(transaction, old);
    Inheritances.forgetOldVersions(transaction, old.heir());
  }

  private static boolean isTwin(Transaction transaction, Entry old, Place place) {
    return LinkedFolders.isTwin(
        transaction.settings(),
        old,
        place,
        () -> !transaction.index().lines().at(place).tags().isEmpty());
  }

  private Optional<Replacement> find(Transaction transaction, long id) {
    Entry old = transaction.index().entries().get(id);
    // A pass that is still under way may yet find the old file elsewhere.
    if (old == null
        || old.replacedIn().isEmpty()
        || running.contains(old.replacedIn().getAsLong())) {
      return Optional.empty();
    }
    Entry successor = transaction.index().entries().at(old.path());
    if (successor == null) {
      old.changeAbsence(Absence::notReplaced);
      transaction.save(old);
      return Optional.empty();
    }
    return Optional.of(new Replacement(old, successor));
  }
}
