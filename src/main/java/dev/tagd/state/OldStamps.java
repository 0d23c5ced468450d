package dev.tagd.state;

import dev.tagd.tag.KeyNote;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagRecord;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Turns what format version 2 kept on a line into marks: stamps, conflicts and unshared tags. An
 * index, a hub and a sidecar that had the same line come to the same state.
 */
public final class OldStamps {
  private OldStamps() {}

  /**
   * The record that a line would have had.
   *
   * @param local the keys that copies do not share
   */
  public static LineRecord toRecord(TagRecord line, Predicate<TagKey> local, long time) {
    TagRecord own = line.withoutInferred();
    Predicate<TagKey> alone =
        key -> local.test(key) || own.note(key).unshared() || own.rejected().contains(key);
    TagState all = toMarks(own, time);
    return new LineRecord(null, all.only(alone.negate()), all.only(alone), own.tags());
  }

  /**
   * A stamp won over every earlier one, and over none. So it is the id of its tag's mark, and
   * removes all lower ones. A tag without a stamp is found.
   */
  private static TagState toMarks(TagRecord own, long time) {
    Map<Mark, Long> live = new LinkedHashMap<>();
    Map<TagKey, Style> styles = new LinkedHashMap<>();
    List<Mark> removed = new ArrayList<>();
    for (TagKey key : own.notedKeys()) {
      KeyNote note = own.note(key);
      boolean rejected = own.rejected().contains(key);
      long id =
          note.isStamped() && !rejected
              ? Math.max(1, Math.min(Mark.FIRST_NEW - 1, note.stamp().getEpochSecond()))
              : Mark.FOUND;
      Tag tag = rejected ? Mark.rejection(key) : own.tags().get(key);
      if (tag != null) {
        styles.put(key, Style.of(tag, 0));
        live.put(new Mark(key, tag.value(), id), time);
        note.rivals().forEach(rival -> live.put(new Mark(key, rival, id), time));
      }
      if (id != Mark.FOUND) {
        removed.add(new Mark(key, Mark.ALL_EARLIER, id));
      }
    }
    return TagState.of(live, removed, styles, time);
  }
}
