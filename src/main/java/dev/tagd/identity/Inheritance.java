package dev.tagd.identity;

import dev.tagd.index.Content;
import dev.tagd.index.Entry;
import dev.tagd.index.Ledger;
import dev.tagd.index.TagChange;
import dev.tagd.index.Tagging;
import dev.tagd.store.StoreChanges;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.util.List;
import java.util.Objects;

/**
 * What a file takes over from a missing one that it has replaced, or whose content it has.
 *
 * @param tagging that of the successor afterwards
 * @param content that of the successor afterwards
 * @param offered the missing file's tags, less those that were dropped
 * @param dropped tags that left the sidecar line just as the file was replaced: a person took those
 *     off the new version
 * @param overruled values of the missing file that lost to the successor's own
 */
public record Inheritance(
    Tagging tagging, Content content, TagRecord offered, TagList dropped, List<Tag> overruled) {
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
    StoreChanges.Result result =
        StoreChanges.apply(
            withoutOutdated(from, to),
            List.of(StoreChanges.Reading.first(offered, StoreChanges.Trust.ADDITIONS)));
    TagRecord own =
        result.own().withTags(result.own().tags().orderedLike(List.of(from.own().tags().keys())));
    Tagging tagging =
        to.tagging().withOwn(own, Math.max(to.tagging().taggedAt(), from.tagging().taggedAt()));
    Content content = to.content();
    if (!tagging.established()
        && (content.hash() == null || content.hash().equals(from.content().hash()))) {
      // If the content is the same, or turns out to be, its duplicates know this file already.
      content =
          new Content(
              from.content().hash(), content.state(), from.content().since(), content.changedAt());
      tagging =
          tagging.withLedger(
              from.tagging().ledger().followedBy(ledger), from.tagging().established());
    }
    return new Inheritance(tagging, content, offered, dropped, result.overruled());
  }

  /**
   * The successor's tags, less those that were just removed or changed on the file that it is a
   * copy of.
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
