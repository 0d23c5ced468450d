package dev.tagd.tag;

import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Merges two versions of one file's line, key by key, and gives edits the stamps that this needs.
 * But for the order of the tags, the merge is commutative, associative and idempotent. So machines
 * agree, in whatever order and however often they exchange their versions.
 */
public final class LineMerge {
  private LineMerge() {}

  /** The tags are in the order of the first version, as far as that goes. */
  public static TagRecord of(TagRecord first, TagRecord second) {
    TagRecord merged = first.withoutInferred();
    TagRecord other = second.withoutInferred();
    for (TagKey key : other.notedKeys()) {
      merged = ofKey(merged, other, key);
    }
    return merged.withTags(
        merged.tags().orderedLike(List.of(first.tags().keys(), second.tags().keys())));
  }

  /**
   * The first version, with one key merged. The later stamp wins. In a tie a rejection wins, and
   * then a tag; and of different values one is shown, with the others as its rivals.
   */
  public static TagRecord ofKey(TagRecord ours, TagRecord theirs, TagKey key) {
    KeyNote our = ours.note(key);
    KeyNote their = theirs.note(key);
    if (!our.stamp().equals(their.stamp())) {
      return our.isNewerThan(their) ? ours : ours.withKeyOf(theirs, key);
    }
    KeyNote note = our.withUnshared(our.unshared() || their.unshared());
    if (ours.rejected().contains(key) || theirs.rejected().contains(key)) {
      return ours.rejecting(key).withNote(key, note);
    }
    List<Tag> tags =
        Stream.of(ours, theirs)
            .map(version -> version.tags().get(key))
            .filter(Objects::nonNull)
            .toList();
    if (tags.isEmpty()) {
      return ours.withNote(key, note);
    }
    List<TagValue> values = tags.stream().map(Tag::value).filter(Objects::nonNull).toList();
    Tag tag =
        new Tag(
            key,
            Collections.min(tags.stream().map(Tag::name).toList()),
            values.stream().min(Comparator.comparing(TagValue::syntax)).orElse(null),
            tags.stream()
                .map(Tag::color)
                .filter(Objects::nonNull)
                .max(Comparator.naturalOrder())
                .orElse(null));
    List<TagValue> rivals =
        Stream.of(values, our.rivals(), their.rivals()).flatMap(List::stream).toList();
    return ours.with(tag).withNote(key, key.isPerFileState() ? note : note.withRivals(rivals));
  }

  /**
   * An edited line, with a new stamp on each key in which it would not otherwise win over the line
   * that it was made from. A key whose stamp came with the edit keeps that.
   */
  public static TagRecord stamped(TagRecord before, TagRecord after, Instant now) {
    Set<TagKey> keys = before.keys();
    keys.addAll(after.keys());
    TagRecord stamped = after;
    for (TagKey key : keys) {
      KeyNote old = before.note(key);
      if (before.agreesWith(after, key) || after.note(key).isNewerThan(old)) {
        continue;
      }
      if (needsStamp(before, after, key)) {
        stamped = stamped.withNote(key, old.superseded(now));
      } else if (old.unshared()) {
        stamped = stamped.withNote(key, old.withUnshared(false));
      }
    }
    return stamped;
  }

  /** Whether a tag has a value or colour that another form of it has replaced or dropped. */
  public static boolean isReplacedBy(Tag old, Tag next) {
    return (old.value() != null && !old.value().equals(next.value()))
        || (old.color() != null && old.color() != next.color());
  }

  /**
   * A rejection gets no stamp: it would turn into a removal from all copies once the rejection is
   * lifted.
   */
  private static boolean needsStamp(TagRecord before, TagRecord after, TagKey key) {
    Tag old = before.tags().get(key);
    Tag next = after.tags().get(key);
    if (key.isPerFileState() || after.rejected().contains(key)) {
      return false;
    }
    return next == null
        ? old != null
        : before.note(key).isStamped()
            || before.rejected().contains(key)
            || (old != null && isReplacedBy(old, next));
  }
}
