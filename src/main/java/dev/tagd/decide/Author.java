package dev.tagd.decide;

import dev.tagd.state.Mark;
import dev.tagd.state.TagState;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who makes an edit, and what they can have known.
 *
 * @param seed gives the new marks. All who make one edit of one record have the same.
 * @param time when the edit was made, in microseconds
 * @param knows whether a mark, made at a time, is one that the edit replaces
 * @param repeats whether the edit is a new one, even though its mark was made and removed before
 */
public record Author(
    String seed, long time, BiPredicate<Mark, Long> knows, Predicate<TagKey> repeats) {
  /** A person who gives a command. The seed must be one that no other command has. */
  public static Author ofCommand(String seed, long time) {
    return new Author(seed, time, (mark, madeAt) -> true, key -> true);
  }

  /** The mark for a tag that is set. */
  Mark markFor(Tag tag, TagState state) {
    Mark mark = Mark.from(seed, tag.key(), tag.value());
    for (int again = 1; state.isRemoved(mark) && repeats.test(tag.key()); again++) {
      mark = Mark.from(seed + again, tag.key(), tag.value());
    }
    return mark;
  }

  /** The marks of a key that its removal ends. With each goes the found form of its value. */
  List<Mark> ends(TagState state, TagKey key, @Nullable Mark spared) {
    return state.live(key).stream()
        .filter(mark -> !mark.equals(spared) && knows.test(mark, state.timeOf(mark)))
        .flatMap(mark -> Stream.of(Mark.found(key, mark.value()), mark))
        .toList();
  }
}
