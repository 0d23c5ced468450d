package dev.tagd.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagLine;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import dev.tagd.testing.RandomTags;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TagStateTest {
  private static final int CASES = 2000;

  private final Random random = new Random(1);

  @Test
  void neitherOrderNorRepetitionMattersToAMerge() {
    for (int i = 0; i < CASES; i++) {
      List<TagState> states = RandomStates.related(random, 4);
      TagState expected = states.stream().reduce(TagState.EMPTY, TagState::merge);
      List<TagState> pile = new ArrayList<>(states);
      pile.add(RandomTags.pick(random, states));
      while (pile.size() > 1) {
        Collections.shuffle(pile, random);
        pile.add(pile.remove(0).merge(pile.remove(0)));
      }
      assertThat(pile.get(0).live()).as("%s", states).isEqualTo(expected.live());
      assertThat(pile.get(0).removed()).as("%s", states).isEqualTo(expected.removed());
    }
  }

  @Test
  void twoSidesAgreeOnSpellingColourAndOrderToo() {
    for (int i = 0; i < CASES; i++) {
      List<TagState> states = RandomStates.related(random, 2);
      TagState merged = states.get(0).merge(states.get(1));
      assertThat(states.get(1).merge(states.get(0))).isEqualTo(merged);
      assertThat(merged.merge(merged)).isEqualTo(merged);
    }
  }

  @Test
  void aRemovalOutlastsEveryEarlierStateAndSettingAgainWins() {
    for (int i = 0; i < CASES; i++) {
      List<TagState> states = RandomStates.related(random, 3);
      TagState all = states.stream().reduce(TagState.EMPTY, TagState::merge);
      for (Tag tag : all.shown(TagList.EMPTY).tags()) {
        TagState removed = RandomStates.remove(all, tag.key());
        TagState backup = TagState.found(TagList.of(List.of(tag)), Long.MAX_VALUE / 2);
        assertThat(states.stream().reduce(removed.merge(backup), TagState::merge).keys())
            .doesNotContain(tag.key());
        TagState again = RandomStates.set(removed, tag, "again", 0);
        assertThat(again.merge(removed).merge(all).shown(TagList.EMPTY).only(tag.key()))
            .isEqualTo(TagRecord.EMPTY.with(tag));
      }
    }
  }

  @Test
  void inAConflictEachFileShowsTheValueThatItHad() {
    TagList five = TagLine.parse("rating=5").tags();
    TagList two = TagLine.parse("rating=2").tags();
    TagState both = TagState.found(five, 1).merge(TagState.found(two, 2));
    assertThat(Stream.of(five, two))
        .allSatisfy(had -> assertThat(both.shown(had).tags()).isEqualTo(had));
    assertThat(both.shown(five).note(TagKey.of("rating")).rivals()).isNotEmpty();
  }

  @Test
  void onlyTheLatestRemovalsStayAndThoseOfFoundTags() {
    Tag tag = Tag.of("x");
    TagState state = TagState.EMPTY;
    for (int i = 0; i < TagState.MAX_REMOVED + 20; i++) {
      state = RandomStates.set(state, tag, "edit " + i, i);
    }
    assertThat(state.removed())
        .hasSize(TagState.MAX_REMOVED + 1)
        .contains(Mark.found(tag.key(), null), Mark.from("edit 1000", tag.key(), null))
        .doesNotContain(Mark.from("edit 0", tag.key(), null));
  }

  @Test
  void aStateIsReadBackAsItWasWritten() {
    for (int i = 0; i < CASES; i++) {
      TagState state = RandomStates.related(random, 2).get(0);
      assertThat(StateSyntax.parse(StateSyntax.format(state))).isEqualTo(state);
    }
  }
}
