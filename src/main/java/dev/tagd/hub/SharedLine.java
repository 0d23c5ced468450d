package dev.tagd.hub;

import dev.tagd.tag.Json;
import dev.tagd.tag.KeyNote;
import dev.tagd.tag.Orders;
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
import java.util.stream.Stream;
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

  /**
   * The keys that say anything, in the order that some lists come to. The first list goes first.
   */
  static SharedLine ordered(Map<TagKey, KeyState> keys, List<List<TagKey>> orders) {
    Map<TagKey, KeyState> ordered = new LinkedHashMap<>();
    Stream.concat(Orders.merge(orders).stream(), keys.keySet().stream())
        .forEach(key -> ordered.putIfAbsent(key, keys.getOrDefault(key, KeyState.NONE)));
    ordered.values().removeIf(KeyState::isNone);
    return new SharedLine(ordered);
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
                  state.styledAt(),
                  state.settings().stream()
                      .map(
                          one ->
                              List.of(
                                  one.text(),
                                  one.id(),
                                  Math.max(-1, one.stamp().getEpochSecond()),
                                  one.ended() ? 1 : 0))
                      .toList()));
        });
    return TagLine.format(new TagRecord(TagList.of(tags), Set.of(), Set.of(), notes))
        + "\n"
        + Json.write(facts);
  }

  /** Facts that do not lead to the line are left out. */
  private static KeyState withFacts(KeyState shown, @Nullable Object json) {
    if (!(json instanceof List<?> facts
        && facts.size() >= 4
        && facts.get(0) instanceof String by
        && facts.get(3) instanceof List<?> settings)) {
      return shown;
    }
    KeyState state =
        shown
            .withOrigin(number(facts.get(1)), Untrusted.name(by))
            .withStyle(shown.tag(), number(facts.get(2)));
    KeyState resolved = state.resolved(settings.stream().map(SharedLine::setting).toList());
    return resolved.looksLike(shown) && resolved.standing().isEmpty() == (shown.tag() == null)
        ? resolved
        : state;
  }

  private static Setting setting(@Nullable Object json) {
    if (!(json instanceof List<?> parts
        && parts.size() >= 4
        && parts.get(0) instanceof String value)) {
      throw new SyntaxException("expected a value, two numbers and a flag", 1);
    }
    long seconds = number(parts.get(2));
    return new Setting(
        value.isEmpty() ? null : TagValue.parse(value),
        number(parts.get(1)),
        seconds < 0
            ? KeyNote.NEVER
            : Instant.ofEpochSecond(Math.min(seconds, LATEST.getEpochSecond())),
        number(parts.get(3)) != 0);
  }

  private static long number(@Nullable Object json) {
    if (!(json instanceof Json.Raw raw && raw.text().matches("-1|\\d{1,18}"))) {
      throw new SyntaxException("expected a number", 1);
    }
    return Long.parseLong(raw.text());
  }
}
