package dev.tagd.state;

import dev.tagd.tag.TagRecord;

/**
 * All that a sidecar says of one name.
 *
 * @param record the text of its record after the name, sound or not; empty without one
 */
public record StoredLine(TagRecord tags, String record) {
  public static final StoredLine NONE = new StoredLine(TagRecord.EMPTY, "");

  public boolean isEmpty() {
    return tags.isEmpty() && record.isEmpty();
  }
}
