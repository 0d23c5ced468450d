package dev.tagd.state;

import dev.tagd.tag.KeyNote;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import dev.tagd.testing.RandomTags;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** States that grew apart from a common past, by sets, removals, finds and merges. */
final class RandomStates {
  private RandomStates() {}

  static List<TagState> related(Random random, int count) {
    List<Tag> tags = Stream.generate(() -> RandomTags.tag(random)).limit(3).toList();
    List<TagState> states = new ArrayList<>(Collections.nCopies(count, TagState.EMPTY));
    for (int step = random.nextInt(25); step > 0; step--) {
      int at = random.nextInt(count);
      TagState state = states.get(at);
      Tag tag = RandomTags.pick(random, tags);
      tag = random.nextBoolean() ? tag : tag.withValue(RandomTags.tag(random).value());
      long time = random.nextInt(1000);
      states.set(
          at,
          switch (random.nextInt(5)) {
            case 0 -> set(state, tag, Long.toString(random.nextLong()), time);
            case 1 -> remove(state, tag.key());
            case 2 -> state.merge(TagState.found(TagList.of(List.of(tag)), time));
            case 3 -> state.merge(stamped(tag, random.nextBoolean(), time));
            default -> state.merge(RandomTags.pick(random, states));
          });
    }
    return states;
  }

  static TagState set(TagState state, Tag tag, String seed, long time) {
    return remove(state, tag.key()).with(tag, Mark.from(seed, tag.key(), tag.value()), time);
  }

  static TagState remove(TagState state, TagKey key) {
    return state.less(
        state.live(key).stream()
            .flatMap(mark -> Stream.of(mark, Mark.found(key, mark.value())))
            .toList());
  }

  private static TagState stamped(Tag tag, boolean present, long time) {
    TagRecord line =
        (present ? TagRecord.EMPTY.with(tag) : TagRecord.EMPTY)
            .withNote(tag.key(), KeyNote.NONE.withStamp(Instant.ofEpochSecond(1 + time)));
    return OldStamps.toRecord(line, key -> false, time).shared();
  }
}
