package dev.tagd.hub;

import dev.tagd.tag.KeyNote;
import dev.tagd.tag.LineMerge;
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
 * @param settings those that give it its values, and the latest that have ended
 * @param styledAt rises when a person changes its colour or spelling
 * @param keptSince for a tag that a file kept while it got this content, when that was, in seconds;
 *     otherwise 0
 * @param by the machine that last changed it
 */
record KeyState(
    @Nullable Tag tag,
    KeyNote note,
    List<Setting> settings,
    long styledAt,
    long keptSince,
    String by) {
  static final KeyState NONE = new KeyState(null, KeyNote.NONE, List.of(), 0, 0, "");

  /** As a line has it, with nothing known of how it came about. */
  static KeyState of(TagRecord record, TagKey key, String by) {
    KeyState shown =
        new KeyState(
            record.tags().get(key), record.note(key).withUnshared(false), List.of(), 0, 0, by);
    return shown.withSettings(
        shown.tag == null
            ? List.of()
            : (shown.values().isEmpty()
                    ? Stream.<@Nullable TagValue>of((TagValue) null)
                    : shown.values().stream())
                .map(value -> new Setting(value, Setting.FOUND, shown.stamp(), false))
                .toList());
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

  List<Setting> standing() {
    return settings.stream().filter(one -> !one.ended()).toList();
  }

  boolean stands(@Nullable TagValue value) {
    return settings.stream().anyMatch(one -> !one.ended() && one.has(value));
  }

  /** The tag's colour and spelling. */
  @Nullable Tag style() {
    return tag == null ? null : tag.withValue(null);
  }

  /** Whether a person would see no difference. */
  boolean looksLike(KeyState other) {
    return Objects.equals(style(), other.style()) && values().equals(other.values());
  }

  boolean isSameAs(KeyState other) {
    return looksLike(other) && stamp().equals(other.stamp());
  }

  KeyState withStamp(Instant stamp) {
    return new KeyState(tag, note.withStamp(stamp), settings, styledAt, keptSince, by);
  }

  KeyState withSettings(List<Setting> others) {
    return new KeyState(tag, note, others, styledAt, keptSince, by);
  }

  KeyState withStyle(@Nullable Tag style, long at) {
    return new KeyState(style, note, settings, at, keptSince, by);
  }

  KeyState withOrigin(long kept, String machine) {
    return new KeyState(tag, note, settings, styledAt, kept, machine);
  }

  /** Adds the values that its stamp is known to have replaced. */
  KeyState withFormer(Collection<TagValue> values) {
    return withSettings(
        Stream.concat(
                settings.stream(),
                values.stream()
                    .map(value -> new Setting(value, Setting.FOUND, stamp().minusSeconds(1), true)))
            .toList());
  }

  /**
   * In its style, with the values that some settings leave standing. The tag shows the first in
   * their fixed order.
   */
  KeyState resolved(Collection<Setting> all) {
    List<Setting> merged = Setting.merge(all);
    List<Setting> standing = merged.stream().filter(one -> !one.ended()).toList();
    List<TagValue> sorted =
        KeyNote.NONE
            .withRivals(standing.stream().map(Setting::value).filter(Objects::nonNull).toList())
            .rivals();
    return new KeyState(
        standing.isEmpty() || tag == null
            ? null
            : tag.withValue(sorted.isEmpty() ? null : sorted.get(0)),
        note.withRivals(sorted.stream().skip(1).toList()),
        merged,
        styledAt,
        keptSince,
        by);
  }

  /**
   * With a stamp by which a sidecar takes it for a later version of another. A plain addition needs
   * none.
   */
  KeyState stampedOver(KeyState earlier) {
    boolean onlyAdds =
        tag != null
            && !earlier.note.isStamped()
            && note.rivals().isEmpty()
            && (earlier.tag == null || !LineMerge.isReplacedBy(earlier.tag, tag));
    if (earlier.isNone() || stamp().isAfter(earlier.stamp()) || onlyAdds) {
      return this;
    }
    return withStamp(
        looksLike(earlier) ? earlier.stamp() : KeyNote.stampAfter(earlier.stamp(), Instant.EPOCH));
  }
}
