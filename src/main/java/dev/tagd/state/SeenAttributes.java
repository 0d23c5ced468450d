package dev.tagd.state;

import dev.tagd.tag.TagRecord;
import java.util.Map;
import java.util.TreeMap;

/**
 * A file's tag attributes, as they were last read or written.
 *
 * @param records what each holds, by the id of its format; an empty one is left out
 * @param seal empty if there is none
 */
public record SeenAttributes(Map<String, TagRecord> records, String seal) {
  public static final SeenAttributes NONE = new SeenAttributes(Map.of(), "");

  public TagRecord in(String format) {
    return records.getOrDefault(format, TagRecord.EMPTY);
  }

  /** With what some of the attributes hold now. */
  public SeenAttributes with(Map<String, TagRecord> now, String newSeal) {
    Map<String, TagRecord> all = new TreeMap<>(records);
    all.putAll(now);
    all.values().removeIf(TagRecord::isEmpty);
    return new SeenAttributes(all, newSeal);
  }

  /** Whether the attributes that could be read, if there are any, are still as they were seen. */
  public boolean matches(Map<String, TagRecord> now, String sealNow) {
    return now.isEmpty() || equals(with(now, sealNow));
  }
}
