package dev.tagd.hub;

import dev.tagd.tag.Json;
import dev.tagd.tag.KeyNote;
import dev.tagd.tag.SyntaxException;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagLine;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import dev.tagd.tag.TagValue;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What the hub holds for one content. As text it is a sidecar's line, and on a second line JSON
 * with what a sidecar lacks.
 *
 * @param order that of the tags, as far as it is known
 */
record SharedLine(Map<TagKey, KeyState> keys, List<TagKey> order) {
  static final SharedLine EMPTY = new SharedLine(Map.of());
  static final int MAX_LENGTH = 1 << 16;

  private static final Instant LATEST = Instant.parse("9000-01-01T00:00:00Z");

  /** In the order of the map. */
  SharedLine(Map<TagKey, KeyState> keys) {
    this(
        keys,
        keys.entrySet().stream()
            .filter(one -> one.getValue().tag() != null)
            .map(Map.Entry::getKey)
            .toList());
  }

  /** Reads text that anyone may have written. Throws {@link SyntaxException}. */
  static SharedLine parse(String text) {
    if (text.isEmpty()) {
      return EMPTY;
    }
    List<String> lines = List.of(text.split("\n", -1));
    if (text.length() > MAX_LENGTH
        || lines.size() != 2
        || !(Json.parse(lines.get(1)) instanceof Map<?, ?> facts)) {
      throw new SyntaxException(
          "expected tags and a JSON object, in at most " + MAX_LENGTH + " characters", 1);
    }
    TagRecord record = TagLine.parse(lines.get(0));
    Map<TagKey, KeyState> keys = new LinkedHashMap<>();
    for (TagKey key : record.notedKeys()) {
      KeyState state = withFacts(KeyState.of(record, key, ""), facts.get(key.text()));
      if (state.stamp().isAfter(LATEST)
          || (state.note().isStamped() && state.stamp().isBefore(Instant.EPOCH))) {
        throw new SyntaxException("a stamp is out of range", 1);
      }
      if (!state.isNone() && !key.isPerFileState()) {
        keys.put(key, state);
      }
    }
    return new SharedLine(keys);
  }

  KeyState get(TagKey key) {
    return keys.getOrDefault(key, KeyState.NONE);
  }

  String format() {
    if (keys.isEmpty()) {
      return "";
    }
    List<Tag> tags = new ArrayList<>();
    Map<TagKey, KeyNote> notes = new HashMap<>();
    Map<String, Object> facts = new TreeMap<>();
    keys.forEach(
        (key, state) -> {
          Optional.ofNullable(state.tag()).ifPresent(tags::add);
          notes.put(key, state.note().withUnshared(state.keptSince() > 0));
          facts.put(
              key.text(),
              List.of(
                  state.by(),
                  state.keptSince(),
                  state.former().stream().map(TagValue::syntax).toList()));
        });
    return TagLine.format(new TagRecord(TagList.of(tags), Set.of(), Set.of(), notes))
        + "\n"
        + Json.write(facts);
  }

  private static KeyState withFacts(KeyState state, @Nullable Object json) {
    if (!(json instanceof List<?> facts
        && facts.size() >= 3
        && facts.get(0) instanceof String by
        && facts.get(1) instanceof Json.Raw kept
        && kept.text().matches("\\d{1,12}")
        && facts.get(2) instanceof List<?> former)) {
      return state;
    }
    return new KeyState(
        state.tag(),
        state.note(),
        former.stream().map(value -> TagValue.parse(String.valueOf(value))).toList(),
        Long.parseLong(kept.text()),
        Untrusted.name(by));
  }
}
