package dev.tagd.engine;

import static java.util.Objects.requireNonNull;

import dev.tagd.fs.WallClock;
import dev.tagd.identity.Inheritance;
import dev.tagd.index.Absence;
import dev.tagd.index.Doubt;
import dev.tagd.index.Doubts;
import dev.tagd.index.Entries;
import dev.tagd.index.Entry;
import dev.tagd.index.Journal;
import dev.tagd.index.Lineage;
import dev.tagd.index.OutsideEdits;
import dev.tagd.index.Tagging;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;

/** Passes the tags of a missing entry to the one that takes its place or has its content. */
public final class Inheritances {
  /**
   * So many earlier versions of a file get their tags back if they are restored under another name.
   */
  private static final int VERSIONS_KEPT = 4;

  private Inheritances() {}

  /**
   * The missing entry stays in the index, so that it can still be found by its inode or content.
   *
   * @param cause why the one is taken for the other, for the journal
   */
  public static void pass(Transaction transaction, Entry from, Entry to, Cause cause) {
    Inheritance inheritance = Inheritance.of(from, to);
    TagRecord before = to.own();
    TagRecord after = inheritance.tagging().own();
    List<Journal.Change> changes = Journal.Change.between(to, after);
    to.setTagging(inheritance.tagging().withLineage(lineage(transaction, from, to, inheritance)));
    to.setContent(inheritance.content());
    transaction.index().entries().handOver(from, to);
    if (cause == Cause.MOVE) {
      endDoubtsAboutItsLine(transaction, from);
    }
    transaction.index().doubts().handOver(from, to);
    if (cause == Cause.SAVE) {
      // The history of a file that was renamed aside belongs to its new version, which undo must
      // reach.
      Entry aside = transaction.index().entries().get(from.heir());
      Entry earlier = aside != null && aside.stamp().isSameFile(from.stamp()) ? aside : from;
      transaction.index().journal().handOver(earlier, to);
      transaction.index().outsideEdits().handOver(earlier, to);
      transaction.index().beside().handOver(earlier, to);
    }
    from.changeAbsence(absence -> absence.withHeir(to.id()));
    transaction.save(from);
    transaction.save(to);
    transaction.because(
        cause,
        () -> {
          changes.forEach(transaction::journal);
          OwnTags.keepInJournal(transaction, to, inheritance.overruled());
        });
    if (cause == Cause.SAVE && !changes.isEmpty()) {
      transaction.index().journal().keepOnlyLatest(to, cause.label());
    }
    withhold(transaction, to, inheritance.dropped());
    if (!after.isEmpty()) {
      OwnTags.wantMerge(transaction, to);
    }
    if (!after.notes().equals(before.notes())) {
      transaction.wantStampsWritten(to);
    }
  }

  /** A line that went just before its file moved had only gone ahead of it. */
  public static void endDoubtsAboutItsLine(Transaction transaction, Entry entry) {
    Doubts doubts = transaction.index().doubts();
    doubts.of(entry).stream()
        .filter(
            doubt ->
                (doubt.kind() == Doubt.Kind.REPLACED || doubt.kind() == Doubt.Kind.OLDER)
                    && doubt.time() > WallClock.ago(OutsideEdits.SPAN))
        .forEach(doubts::close);
  }

  /**
   * Journals that a file did not get some tags of the one whose place it took. Undoing that gives
   * them to it.
   */
  public static void withhold(Transaction transaction, Entry successor, TagList tags) {
    transaction.because(
        Cause.REPLACE,
        () ->
            tags.forEach(
                tag ->
                    transaction.journal(
                        new Journal.Change(
                            successor, TagRecord.EMPTY.with(tag), TagRecord.EMPTY))));
  }

  /** Lets a missing entry go of its place. A stand-in has then done its job, and keeps no tags. */
  public static void release(Transaction transaction, Entry entry) {
    entry.changeAbsence(Absence::released);
    if (entry.isBareStandIn()) {
      entry.setTagging(Tagging.EMPTY);
    }
    transaction.save(entry);
  }

  /**
   * Forgets the oldest of a file's earlier versions and names, but not one that still has a copy to
   * pass its tags to.
   */
  public static void forgetOldVersions(Transaction transaction, OptionalLong file) {
    Entries entries = transaction.index().entries();
    Entry heir = entries.get(file);
    List<Entry> oldest =
        (heir == null ? List.<Entry>of() : transaction.index().missing().withHeir(heir))
            .stream()
                .filter(old -> !old.holdsPlace())
                .sorted(Comparator.comparingLong(old -> -old.absence().orElseThrow().since()))
                .skip(VERSIONS_KEPT)
                .filter(
                    old ->
                        old.groupHash() == null
                            || !entries.isPresentElsewhere(requireNonNull(old.groupHash()), old))
                .toList();
    entries.delete(oldest);
  }

  /** A successor that has yet to be hashed is told then whether its content is another. */
  private static Lineage lineage(
      Transaction transaction, Entry from, Entry to, Inheritance inheritance) {
    if (to.isFolder() || to.tagging().established()) {
      return to.tagging().lineage();
    }
    Lineage lineage =
        Objects.equals(inheritance.content().hash(), from.content().hash())
            ? from.tagging().lineage()
            : ContentChanges.lineageAfter(transaction, from, from.own().notedKeys());
    // What the new version brought along is from wherever its content came from.
    for (TagKey key : to.own().tags().keys()) {
      lineage = from.own().tags().has(key) ? lineage : lineage.receiving(key, false);
    }
    return lineage.only(inheritance.tagging().own().notedKeys()::contains);
  }
}
