package dev.tagd.identity;

import dev.tagd.index.Content;
import dev.tagd.index.Entry;
import dev.tagd.index.Ledger;
import dev.tagd.index.TagChange;
import dev.tagd.index.Tagging;
import dev.tagd.store.StoreChanges;
import dev.tagd.tag.KeyNote;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;

/**
 * What a file takes over from a missing one that it has replaced, or whose content it has.
 *
 * @param tagging that of the successor afterwards, but for its lineage
 * @param content that of the successor afterwards
 * @param dropped its tags that left the sidecar line just as the file was replaced, and so do not
 *     pass
 * @param overruled values that lost to the other file's
 */
public record Inheritance(Tagging tagging, Content content, TagList dropped, List<Tag> overruled) {
  public static Inheritance of(Entry from, Entry to) {
    Ledger ledger = to.tagging().ledger();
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
    for (Tag tag : dropped) {
      offered = offered.withNote(tag.key(), KeyNote.NONE);
    }
    StoreChanges.Result result =
        StoreChanges.apply(
            ownOfSuccessor(from, to),
            List.of(StoreChanges.Reading.first(offered, StoreChanges.Trust.ADDITIONS)));
    TagRecord own =
        result.own().withTags(result.own().tags().orderedLike(List.of(from.own().tags().keys())));
    Tagging tagging =
        to.tagging().withOwn(own, Math.max(to.tagging().taggedAt(), from.tagging().taggedAt()));
    Content content = to.content();
    if (!tagging.established()
        && (content.hash() == null || content.hash().equals(from.content().hash()))) {
      // If the content is the same, or turns out to be, its duplicates know this file already.
      Content known = from.content().hash() == null ? content : from.content();
      content = new Content(known.hash(), content.state(), known.since(), content.changedAt());
      tagging =
          tagging.withLedger(
              from.tagging().ledger().followedBy(ledger).without(dropped.keys()),
              from.tagging().established());
    }
    return new Inheritance(tagging, content, dropped, result.overruled());
  }

  /**
   * The successor's tags, less those that were just removed or changed on the file that it is a
   * copy of. What a person has set on it gets a stamp that wins over that file's.
   */
  private static TagRecord ownOfSuccessor(Entry from, Entry to) {
    boolean twin = from.stamp().size() == to.stamp().size() && !to.tagging().established();
    TagRecord own = to.own();
    for (Tag tag : to.own().tags()) {
      TagChange ours = to.tagging().ledger().changes().get(tag.key());
      TagChange theirs = from.tagging().ledger().changes().get(tag.key());
      KeyNote note = from.own().note(tag.key());
      if (own.note(tag.key()).isNewerThan(note)) {
        continue;
      }
      if (ours != null && note.isStamped()) {
        own =
            own.withNote(
                tag.key(), note.superseded(Instant.EPOCH.plus(ours.madeAt(), ChronoUnit.MICROS)));
      } else if (ours == null
          && twin
          && theirs != null
          && theirs.replaced().stream().anyMatch(old -> Objects.equals(old.value(), tag.value()))) {
        own = own.without(tag.key());
      }
    }
    return own;
  }
}
