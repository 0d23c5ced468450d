package dev.tagd.merge;

import dev.tagd.index.Lineage;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagRecord;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Takes off a file whose content has changed the tags that it had only from its former copies,
 * where those no longer fit.
 */
final class Overwrites {
  private Overwrites() {}

  /**
   * The copy as it enters the merge. A tag that is dropped gets a stamp for other versions of its
   * line, and the mark that keeps this from being taken for a removal from its copies.
   */
  static Copy shed(Copy copy, List<Copy> all, Instant now) {
    Lineage lineage = copy.lineage();
    if (!copy.hasNewContent() || !copy.present() || copy.handsOff()) {
      return copy;
    }
    Supplier<Stream<Copy>> others =
        () -> all.stream().filter(other -> other.present() && other.id() != copy.id());
    boolean withSomethingElse =
        others.get().noneMatch(other -> other.lineage().isRelatedTo(lineage))
            && others
                .get()
                .anyMatch(other -> other.since() < copy.since() && other.isNoCopyMadeOf(copy));
    TagRecord own = copy.own();
    for (TagKey key : withSomethingElse ? lineage.received() : lineage.provisional()) {
      Tag tag = copy.tag(key);
      if (tag != null
          && copy.keeps(key)
          && others
              .get()
              .map(other -> other.tag(key))
              .allMatch(theirs -> theirs == null || !Objects.equals(theirs.value(), tag.value()))) {
        own = own.without(key).withNote(key, own.note(key).superseded(now).withUnshared(true));
      } else if (tag == null && copy.keeps(key)) {
        own = own.withNote(key, own.note(key).withUnshared(true));
      }
    }
    return copy.with(own, withSomethingElse ? lineage.brokenOff() : lineage);
  }
}
