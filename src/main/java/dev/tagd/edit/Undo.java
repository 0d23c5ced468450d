package dev.tagd.edit;

import dev.tagd.engine.Cause;
import dev.tagd.engine.IndexWriter;
import dev.tagd.engine.OwnTags;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.WallClock;
import dev.tagd.index.Entry;
import dev.tagd.index.Index;
import dev.tagd.index.Journal;
import dev.tagd.index.TagChange;
import dev.tagd.scan.TreeScanner;
import dev.tagd.tag.KeyNote;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagRecord;
import dev.tagd.tag.TagValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reverts a batch of the journal, with what it caused on copies. A tag that was edited again since
 * is left as it is.
 */
public final class Undo {
  private final TreeScanner scanner;
  private final IndexWriter indexWriter;
  private final Journal.Batch batch;

  /** The contents and keys whose copies have been looked through. */
  private final Set<List<Object>> looked = new HashSet<>();

  public Undo(TreeScanner scanner, Journal.Batch batch) {
    this.scanner = scanner;
    this.indexWriter = scanner.indexWriter();
    this.batch = batch;
  }

  /** The last thing that a person did, of those that still stand. */
  public static Optional<Journal.Batch> latest(Journal journal) {
    return journal.newestStanding(
        Stream.of(Cause.values()).filter(Cause::isByPerson).map(Cause::label).toList());
  }

  /** Returns how many of the batch's changes were left because of later edits. */
  public long run(
      boolean dryRun, Consumer<Journal.Change> edits, BiConsumer<FilePath, String> failures) {
    Set<FilePath> paths = new HashSet<>();
    List<Journal.Change> changes = indexWriter.read(index -> toRevert(index, paths::add));
    AtomicLong left = new AtomicLong();
    new PromptChange(scanner, Cause.UNDO, edits, failures)
        .run(
            paths,
            changes,
            dryRun,
            (transaction, change) -> {
              Optional<Entry> reverted = revert(transaction, change, edits);
              left.addAndGet(reverted.isPresent() || isBack(transaction.index(), change) ? 0 : 1);
              return reverted;
            });
    if (!dryRun) {
      indexWriter.update(transaction -> transaction.index().journal().markUndone(batch));
    }
    return left.get();
  }

  private Optional<Entry> revert(
      Transaction transaction, Journal.Change change, Consumer<Journal.Change> edits) {
    Entry entry = find(transaction.index(), change);
    TagKey key = change.key();
    if (entry == null || !entry.own().only(key).equals(change.after())) {
      return Optional.empty();
    }
    List<TagValue> rivals = change.before().note(key).rivals();
    if (!rivals.isEmpty()) {
      long now = WallClock.tick();
      KeyNote reopened =
          entry.own().note(key).superseded(WallClock.instant(now)).withRivals(rivals);
      OwnTags.setAsIs(transaction, entry, entry.own().withNote(key, reopened), now, any -> false);
      transaction.save(entry);
      edits.accept(new Journal.Change(entry, change.after(), change.before()));
      return Optional.of(entry);
    }
    Tag before = change.before().tags().get(key);
    Tag after = change.after().tags().get(key);
    boolean merged =
        batch.cause().equals(Cause.MERGE.label()) || batch.cause().equals(Cause.HUB.label());
    boolean rejects = before == null && (merged || !change.before().isEmpty());
    TagRecord own =
        before != null
            ? entry.own().with(before)
            : rejects ? entry.own().rejecting(key) : entry.own().without(key);
    // The copy whose value was taken keeps it, and the two are then in conflict.

    boolean settled = batch.cause().equals(Cause.SETTLE.label());
    boolean alone =
        rejects
            || (settled && before == null)
            || ((merged || settled)
                && before != null
                && after != null
                && before.clashesWith(after));
    boolean protects =
        before == null && !alone && !hasUnmergedRemoval(transaction.index(), entry, key);
    Journal.Change.between(entry, own).forEach(edits);
    if (alone) {
      OwnTags.setAsIs(transaction, entry, own, WallClock.tick(), any -> false);
    } else {
      OwnTags.set(transaction, entry, own, WallClock.tick(), any -> true);
    }
    transaction.save(entry);
    if (protects) {
      protectEarlierTags(transaction, entry, key);
    }
    return Optional.of(entry);
  }

  /** Whether the batch set a tag again whose removal had yet to reach the copies. */
  private boolean hasUnmergedRemoval(Index index, Entry entry, TagKey key) {
    TagChange unmerged = entry.tagging().ledger().changes().get(key);
    return unmerged != null
        && !unmerged.replaced().isEmpty()
        && index.journal().eventsOf(entry.id()).stream()
            .anyMatch(event -> event.batch().id() < batch.id() && event.change().key().equals(key));
  }

  /** A copy that had the tag before the batch added it to this file must keep it. */
  private void protectEarlierTags(Transaction transaction, Entry entry, TagKey key) {
    ContentHash hash = entry.groupHash();
    if (hash == null
        || !transaction.index().entries().isPresentElsewhere(hash, entry)
        || !looked.add(List.of(hash, key))) {
      return;
    }
    for (Entry copy : transaction.index().entries().withHash(hash)) {
      if (copy.isPresent()
          && !copy.stamp().isSameFile(entry.stamp())
          && copy.own().tags().has(key)
          && copy.content().since() < batch.time()
          && !hasChangedSinceBatch(transaction.index(), copy, key)
          && !hasArrivedSinceBatch(transaction.index(), copy, key)) {
        OwnTags.confirm(transaction, copy, key, WallClock.tick());
        transaction.save(copy);
      }
    }
  }

  /** A save only carries tags over, and the history with them. */
  private boolean hasChangedSinceBatch(Index index, Entry file, TagKey key) {
    return index.journal().eventsOf(file.id()).stream()
        .anyMatch(
            event ->
                event.batch().id() >= batch.id()
                    && event.change().key().equals(key)
                    && !event.batch().cause().equals(Cause.SAVE.label()));
  }

  /** A file that a backup tool writes anew may bring the tag along, and that is not journalled. */
  private boolean hasArrivedSinceBatch(Index index, Entry file, TagKey key) {
    return replacedSinceBatch(index, file).anyMatch(old -> !old.own().tags().has(key));
  }

  private Stream<Entry> replacedSinceBatch(Index index, Entry version) {
    return version.content().changedAt() < batch.time()
        ? Stream.empty()
        : index.missing().withHeir(version).stream()
            .filter(old -> old.absence().orElseThrow().since() > batch.time());
  }

  /** The changes, newest first. {@code paths} is told where their files are now. */
  private List<Journal.Change> toRevert(Index index, Consumer<FilePath> paths) {
    List<Journal.Change> changes = new ArrayList<>();
    for (Journal.Change change : index.journal().changes(batch)) {
      changes.add(change);
      Entry entry = find(index, change);
      if (entry != null) {
        paths.accept(entry.path());
        for (Entry old : renamedAside(index, entry)) {
          changes.add(new Journal.Change(old, change.before(), change.after()));
          paths.accept(old.path());
        }
      }
    }
    Collections.reverse(changes);
    return changes;
  }

  /** The files that were renamed aside since the batch, and left their history to a new version. */
  private List<Entry> renamedAside(Index index, Entry version) {
    return replacedSinceBatch(index, version)
        .flatMap(
            old ->
                index.entries().withInode(old.stamp().inode()).stream()
                    .filter(file -> file.isPresent() && file.stamp().isSameFile(old.stamp())))
        .filter(file -> file.id() != version.id())
        .toList();
  }

  /** A merge may take a change back on a copy before its turn comes, and so may a person. */
  private static boolean isBack(Index index, Journal.Change change) {
    Entry entry = find(index, change);
    return entry != null && entry.own().agreesWith(change.before(), change.key());
  }

  private static @Nullable Entry find(Index index, Journal.Change change) {
    return change.entry().isEmpty()
        ? index.entries().at(change.path())
        : index.entries().get(change.entry());
  }
}
