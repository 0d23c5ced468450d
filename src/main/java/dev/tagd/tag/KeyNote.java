package dev.tagd.tag;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;

/**
 * What is said of one key besides its tag. Only lines from format version 2 have a stamp or are
 * unshared, and those are read as marks.
 *
 * @param stamp when the key was last removed or given another value; else {@link #NEVER}
 * @param rivals the values that are in conflict with the tag's own
 * @param unshared whether the tag, or its removal, is withheld from files that merely have the same
 *     content
 */
public record KeyNote(Instant stamp, List<TagValue> rivals, boolean unshared) {
  /** Stands for no stamp, which is older than any. */
  public static final Instant NEVER = Instant.MIN;

  public static final KeyNote NONE = new KeyNote(NEVER, List.of(), false);

  public KeyNote {
    rivals =
        rivals.isEmpty()
            ? List.of()
            : rivals.stream().distinct().sorted(Comparator.comparing(TagValue::syntax)).toList();
  }

  public boolean isStamped() {
    return !stamp.equals(NEVER);
  }

  public boolean isNewerThan(KeyNote other) {
    return stamp.isAfter(other.stamp);
  }

  public KeyNote withStamp(Instant newStamp) {
    return new KeyNote(newStamp, rivals, unshared);
  }

  public KeyNote withRivals(List<TagValue> values) {
    return new KeyNote(stamp, values, unshared);
  }

  public KeyNote withUnshared(boolean withheld) {
    return new KeyNote(stamp, rivals, withheld);
  }
}
