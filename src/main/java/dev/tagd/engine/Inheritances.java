package dev.tagd.engine;

import dev.tagd.index.Content;
import dev.tagd.index.Entry;
import dev.tagd.index.Journal;
import dev.tagd.index.Ledger;
import dev.tagd.index.TagChange;
import dev.tagd.store.StoreChanges;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.util.List;
import java.util.Objects;

/** Passes the tags of a missing entry to the one that takes its place or has its content. */
public final class Inheritances {
  private Inheritances() {}

  /** The missing entry stays, so that it can still be found by its inode or its content. */
  public static void pass(Transaction transaction, Entry from, Entry to) {
    Ledger ledger = to.tagging().ledger();
    // A line that lost tags just as its file was replaced was edited for the newcomer.
    TagList dropped =
        from.own()
            .tags()
            .filter(
                tag -> {
                  TagChange change = ledger.changes().get(tag.key());
                  return change != null
                      && change.seenAt() == to.content().since()
                      && !to.own().tags().has(tag.key());
                });
    TagRecord offered =
        from.own().withTags(from.own().tags().filter(tag -> !dropped.has(tag.key())));
    StoreChanges.Result result =
        StoreChanges.apply(
            withoutOutdated(from, to),
            List.of(StoreChanges.Reading.first(offered, StoreChanges.Trust.ADDITIONS)));
    TagRecord own =
        result.own().withTags(result.own().tags().orderedLike(List.of(from.own().tags().keys())));
    if (to.tagging().established()) {
      // For a file that was known already, these are changes like any other.
      Journal.Change.between(to, own).forEach(transaction::journal);
    }
    to.setTagging(
        to.tagging().withOwn(own, Math.max(to.tagging().taggedAt(), from.tagging().taggedAt())));
    Content content = to.content();
    if (!to.tagging().established()
        && (content.hash() == null || content.hash().equals(from.content().hash()))) {
      // If the content is the same, or turns out to be, this is no new copy to its duplicates.
      to.setContent(
          new Content(
              from.content().hash(), content.state(), from.content().since(), content.changedAt()));
      to.setTagging(
          to.tagging()
              .withLedger(
                  from.tagging().ledger().followedBy(ledger), from.tagging().established()));
    }
    transaction.index().entries().handOver(from, to);
    from.changeAbsence(absence -> absence.withHeir(to.id()));
    from.setTagging(from.tagging().withOwn(offered, from.tagging().taggedAt()));
    transaction.save(from);
    transaction.save(to);
    dropped.forEach(
        tag ->
            transaction.journal(
                new Journal.Change(to, TagRecord.EMPTY.with(tag), TagRecord.EMPTY)));
    OwnTags.keepInJournal(transaction, to, result.overruled());
    if (!own.isEmpty()) {
      OwnTags.wantMerge(transaction, to);
    }
  }

  /**
   * A copy or link that takes a file's place must not undo what was just done to that file's tags.
   */
  private static TagRecord withoutOutdated(Entry from, Entry to) {
    boolean twin = from.stamp().size() == to.stamp().size() && !to.tagging().established();
    return to.own()
        .withTags(
            to.own()
                .tags()
                .filter(
                    tag -> {
                      TagChange change = from.tagging().ledger().changes().get(tag.key());
                      return !twin
                          || change == null
                          || change.replaced().stream()
                              .noneMatch(old -> Objects.equals(old.value(), tag.value()));
                    }));
  }
}
