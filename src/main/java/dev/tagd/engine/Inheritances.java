package dev.tagd.engine;

import dev.tagd.identity.Inheritance;
import dev.tagd.index.Entry;
import dev.tagd.index.Journal;
import dev.tagd.tag.TagRecord;

/** Passes the tags of a missing entry to the one that takes its place or has its content. */
public final class Inheritances {
  private Inheritances() {}

  /**
   * The missing entry stays in the index, so that it can still be found by its inode or content.
   */
  public static void pass(Transaction transaction, Entry from, Entry to) {
    Inheritance inheritance = Inheritance.of(from, to);
    if (to.tagging().established()) {
      // For a file that was known already, these are changes like any other.
      Journal.Change.between(to, inheritance.tagging().own()).forEach(transaction::journal);
    }
    to.setTagging(inheritance.tagging());
    to.setContent(inheritance.content());
    transaction.index().entries().handOver(from, to);
    transaction.index().doubts().handOver(from, to);
    from.changeAbsence(absence -> absence.withHeir(to.id()));
    from.setTagging(from.tagging().withOwn(inheritance.offered(), from.tagging().taggedAt()));
    transaction.save(from);
    transaction.save(to);
    inheritance
        .dropped()
        .forEach(
            tag ->
                transaction.journal(
                    new Journal.Change(to, TagRecord.EMPTY.with(tag), TagRecord.EMPTY)));
    OwnTags.keepInJournal(transaction, to, inheritance.overruled());
    if (!to.own().isEmpty()) {
      OwnTags.wantMerge(transaction, to);
    }
  }
}
