package dev.tagd.hub;

import dev.tagd.tag.KeyNote;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagRecord;
import dev.tagd.tag.TagValue;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one key of a content.
 *
 * @param tag null if it was removed, or never there
 * @param note its stamp, and any other values in conflict
 * @param former the values that it is known to have replaced, the latest first
 * @param keptSince for a tag that a file kept while it got this content, when that was, in seconds;
 *     otherwise 0
 * @param by the machine that last changed it
 */
record KeyState(@Nullable Tag tag, KeyNote note, List<TagValue> former, long keptSince, String by) {
  static final KeyState NONE = new KeyState(null, KeyNote.NONE, List.of(), 0, "");

  private static final int MAX_FORMER = 16;

  KeyState {
    former = former.stream().distinct().limit(MAX_FORMER).toList();
  }

  static KeyState of(TagRecord record, TagKey key, String by) {
    return new KeyState(
        record.tags().get(key), record.note(key).withUnshared(false), List.of(), 0, by);
  }

  boolean isNone() {
    return tag == null && !note.isStamped();
  }

  Instant stamp() {
    return note.stamp();
  }

  /** The tag's value, and those in conflict with it. */
  Set<TagValue> values() {
    Set<TagValue> values = new LinkedHashSet<>(note.rivals());
    if (tag != null && tag.value() != null) {
      values.add(tag.value());
    }
    return values;
  }

  /** Whether a person would see no difference. */
  boolean looksLike(KeyState other) {
    return Objects.equals(
            tag == null ? null : tag.withValue(null),
            other.tag == null ? null : other.tag.withValue(null))
        && values().equals(other.values());
  }

  boolean isSameAs(KeyState other) {
    return looksLike(other) && stamp().equals(other.stamp());
  }

  KeyState withStamp(Instant stamp) {
    return new KeyState(tag, note.withStamp(stamp), former, keptSince, by);
  }

  KeyState withFormer(Collection<TagValue> more) {
    return new KeyState(
        tag, note, Stream.concat(more.stream(), former.stream()).toList(), keptSince, by);
  }

  /** This state as the successor of another. */
  KeyState after(KeyState earlier) {
    return new KeyState(
        tag,
        note,
        Stream.of(earlier.values(), former, earlier.former).flatMap(Collection::stream).toList(),
        keptSince,
        by);
  }

  /** With another tag and these values, of which the tag shows the first in their fixed order. */
  KeyState with(Tag form, Set<TagValue> values) {
    List<TagValue> sorted = KeyNote.NONE.withRivals(List.copyOf(values)).rivals();
    return new KeyState(
        form.withValue(sorted.isEmpty() ? null : sorted.get(0)),
        note.withRivals(sorted.stream().skip(1).toList()),
        former,
        keptSince,
        by);
  }

  /** A record with this state for a key. */
  TagRecord into(TagRecord record, TagKey key) {
    return (tag == null ? record.without(key) : record.with(tag)).withNote(key, note);
  }
}
