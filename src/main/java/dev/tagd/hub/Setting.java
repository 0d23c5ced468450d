package dev.tagd.hub;

import dev.tagd.tag.TagValue;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One time that a key was given a value. A person's change ends just the settings that they had
 * before them, so no clock decides between changes that were made apart.
 *
 * @param value null for a tag without one
 * @param id when a person made it, in microseconds; else {@link #FOUND} or {@link #ANY}
 * @param stamp the latest on a line that had this value
 */
record Setting(@Nullable TagValue value, long id, Instant stamp, boolean ended) {
  /** It was found on a line, and is known by its stamp alone. */
  static final long FOUND = 0;

  /** Stands for whatever a line had before a removal of which only the stamp is left. */
  static final long ANY = -1;

  /** When one is dropped, a machine that was away all the while can bring its value back. */
  private static final int MAX_ENDED = 24;

  private static final Comparator<Setting> LATEST_FIRST =
      Comparator.comparing(Setting::stamp)
          .thenComparingLong(Setting::id)
          .thenComparing(Setting::text)
          .reversed();

  /** Merges some, whatever their order and however often each comes. */
  static List<Setting> merge(Collection<Setting> all) {
    Map<List<Object>, Setting> distinct = new HashMap<>();
    for (Setting one : all) {
      distinct.merge(
          List.of(one.text(), one.id, one.id == FOUND && one.ended),
          one,
          (a, b) ->
              new Setting(
                  a.value, a.id, Collections.max(List.of(a.stamp, b.stamp)), a.ended || b.ended));
    }
    List<Setting> sorted = distinct.values().stream().sorted(LATEST_FIRST).toList();
    List<Setting> ended = sorted.stream().filter(Setting::ended).toList();
    return Stream.concat(
            sorted.stream()
                .filter(one -> !one.ended && ended.stream().noneMatch(end -> end.outdates(one))),
            ended.stream().limit(MAX_ENDED))
        .toList();
  }

  /** Ends it on a line that had a stamp. */
  Setting endedAt(Instant shown) {
    return new Setting(value, id, Collections.max(List.of(stamp, shown)), true);
  }

  boolean has(@Nullable TagValue other) {
    return id != ANY && Objects.equals(value, other);
  }

  /** The value as on a line; empty without one. */
  String text() {
    return value == null ? "" : value.syntax();
  }

  /** When it was made, as near as is known. */
  Instant time() {
    return id > FOUND ? Instant.EPOCH.plus(id, ChronoUnit.MICROS) : stamp;
  }

  /** A backup that merely still has a value never brings it back. */
  private boolean outdates(Setting found) {
    return found.id == FOUND && (id == ANY || has(found.value)) && !found.stamp.isAfter(stamp);
  }
}
