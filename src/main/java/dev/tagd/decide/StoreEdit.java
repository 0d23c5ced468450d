package dev.tagd.decide;

import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagRecord;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * What a change in one store means for a file's tags. Only the difference between what the store
 * held and what it holds counts, so one that cannot hold a tag, a value or a colour never votes
 * against it.
 *
 * @param wanted what tagd would write there. A change to just that may be its own.
 */
public record StoreEdit(TagRecord before, TagRecord now, TagRecord wanted) {
  /** For tags that tagd does not write, such as those in an editor. */
  public StoreEdit(TagRecord before, TagRecord now) {
    this(before, now, before);
  }

  /** The file's tags with the change. */
  public TagRecord applyTo(TagRecord own) {
    TagRecord after = own;
    for (TagKey key : keys()) {
      Tag tag = now.tags().get(key);
      Tag held = own.tags().get(key);
      Tag old = before.own(key);
      if (now.rejected().contains(key)) {
        after = after.rejecting(key);
      } else if (tag != null && (now.own(key) != null || before.inferred().contains(key))) {
        // A person who changes a tag that a rule put there makes it theirs.
        after =
            after.with(held == null || old == null ? tag.orElse(held) : changed(held, old, tag));
      } else if (old != null) {
        // A value that has changed since the store was written is not the one that was removed.
        after = held != null && !held.clashesWith(old) ? after.without(key) : after;
      } else if (held == null && tag == null) {
        after = before.rejected().contains(key) ? after.without(key) : after.rejecting(key);
      }
    }
    return after.withTags(after.tags().orderedLike(List.of(now.tags().keys(), own.tags().keys())));
  }

  /** The keys that have changed. */
  Set<TagKey> keys() {
    Set<TagKey> keys = new LinkedHashSet<>(before.differingKeys(now));
    keys.removeIf(key -> now.agreesWith(wanted, key));
    return keys;
  }

  /** Those of them that the store has now. */
  Set<TagKey> added() {
    Set<TagKey> keys = keys();
    keys.retainAll(now.withoutInferred().keys());
    return keys;
  }

  private static Tag changed(Tag held, Tag old, Tag tag) {
    return new Tag(
        tag.key(),
        tag.name().equals(old.name()) ? held.name() : tag.name(),
        Objects.equals(tag.value(), old.value()) ? held.value() : tag.value(),
        tag.color() == old.color() ? held.color() : tag.color());
  }
}
