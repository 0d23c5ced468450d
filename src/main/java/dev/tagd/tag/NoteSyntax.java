package dev.tagd.tag;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;

/** The bookkeeping tags in which a line holds its {@link KeyNote}s. An instance reads one line. */
final class NoteSyntax {
  private static final String CHANGED = "tagd.changed";
  private static final String CONFLICTS = "tagd.conflicts";
  private static final String UNSHARED = "tagd.unshared";
  static final List<String> NAMES = List.of(CHANGED, CONFLICTS, UNSHARED);

  // One command gives many files the same few stamps.
  private static final BoundedCache<String, Instant> PARSED = new BoundedCache<>(256);
  private static final BoundedCache<Instant, String> FORMATTED = new BoundedCache<>(256);

  private final Map<TagKey, KeyNote> notes = new HashMap<>();

  static void format(Map<TagKey, KeyNote> notes, StringJoiner line) {
    Map<String, String> stamps = new LinkedHashMap<>();
    Map<String, Object> rivals = new LinkedHashMap<>();
    List<String> unshared = new ArrayList<>();
    notes.forEach(
        (key, note) -> {
          if (note.isStamped()) {
            stamps.put(key.text(), FORMATTED.get(note.stamp(), Instant::toString));
          }
          if (!note.rivals().isEmpty()) {
            rivals.put(key.text(), note.rivals().stream().map(TagValue::syntax).toList());
          }
          if (note.unshared()) {
            unshared.add(key.text());
          }
        });
    if (!stamps.isEmpty()) {
      line.add(CHANGED + "=" + Json.writeTexts(stamps));
    }
    if (!rivals.isEmpty()) {
      line.add(CONFLICTS + "=" + Json.write(rivals));
    }
    if (!unshared.isEmpty()) {
      line.add(UNSHARED + "=" + Json.write(unshared));
    }
  }

  Map<TagKey, KeyNote> notes() {
    return notes;
  }

  /**
   * Returns false if the value has another shape. Earlier versions let such a tag stand, so it
   * stays one.
   */
  boolean take(String name, Object json, int column) {
    if (name.equals(UNSHARED) && json instanceof List<?> keys) {
      keys.forEach(key -> change(String.valueOf(key), note -> note.withUnshared(true)));
    } else if (name.equals(CHANGED) && json instanceof Map<?, ?> stamps) {
      stamps.forEach(
          (key, text) ->
              change(
                  (String) key,
                  note ->
                      note.withStamp(Collections.max(List.of(note.stamp(), stamp(text, column))))));
    } else if (name.equals(CONFLICTS) && json instanceof Map<?, ?> rivals) {
      rivals.forEach(
          (key, values) -> change((String) key, note -> note.withRivals(values(values, column))));
    } else {
      return false;
    }
    return true;
  }

  private void change(String name, UnaryOperator<KeyNote> change) {
    TagKey key = TagKey.of(name);
    notes.put(key, change.apply(notes.getOrDefault(key, KeyNote.NONE)));
  }

  private static Instant stamp(Object text, int column) {
    try {
      return PARSED.get(String.valueOf(text), time -> OffsetDateTime.parse(time).toInstant());
    } catch (DateTimeException e) {
      throw new SyntaxException(
          "each member of " + CHANGED + " must be a time such as \"2024-03-05T10:00:00Z\"", column);
    }
  }

  private static List<TagValue> values(Object json, int column) {
    if (!(json instanceof List<?> texts) || !texts.stream().allMatch(String.class::isInstance)) {
      throw new SyntaxException(
          "each member of " + CONFLICTS + " must be a JSON list of strings", column);
    }
    try {
      return texts.stream().map(text -> TagValue.parse((String) text)).toList();
    } catch (SyntaxException e) {
      throw new SyntaxException(e.reason(), column);
    }
  }
}
