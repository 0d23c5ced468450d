package dev.tagd.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.index.TagChange;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagLine;
import dev.tagd.tag.TagValue;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The laws that let views arrive late, twice, or at a hub that has forgotten them. */
class HubMergeTest {
  private static final HubMerge MERGE = new HubMerge(false, key -> false);
  private static final TagKey KEY = TagKey.of("v");

  @Test
  void viewsMergeToTheSameValuesInAnyOrderAndAgainWithoutChange() {
    Random random = new Random(1);
    for (int round = 0; round < 500; round++) {
      List<SharedLine> views = new ArrayList<>(List.of(SharedLine.EMPTY));
      for (int step = 1; step < 7; step++) {
        SharedLine base = merged(views.get(random.nextInt(step)), views.get(random.nextInt(step)));
        views.add(
            changed(
                base,
                List.of("", "v", "v=1", "v=2", "v=3").get(random.nextInt(5)),
                step,
                random.nextInt(100)));
      }
      SharedLine all = views.stream().reduce(SharedLine.EMPTY, HubMergeTest::merged);
      Collections.shuffle(views, random);
      assertThat(
              views.stream()
                  .reduce(SharedLine.EMPTY, HubMergeTest::merged)
                  .get(KEY)
                  .looksLike(all.get(KEY)))
          .as(all.format())
          .isTrue();
      assertThat(views.stream().reduce(all, HubMergeTest::merged).get(KEY).isSameAs(all.get(KEY)))
          .as(all.format())
          .isTrue();
      assertThat(SharedLine.parse(all.format()).format()).isEqualTo(all.format());
    }
  }

  @Test
  void aRemovalTakesOnlyWhatItsMakerHadWhateverTheClocksSay() {
    SharedLine common = changed(SharedLine.EMPTY, "v=1", 1, 50);
    SharedLine removed = changed(common, "", 2, 99);
    assertThat(merged(common, removed).get(KEY).tag()).isNull();
    assertThat(merged(changed(common, "v=2", 3, 0), removed).get(KEY).values())
        .containsExactly(TagValue.ofWord("2"));
  }

  @Test
  void withNewestWinsTheLaterOfTwoValuesStays() {
    SharedLine later = changed(SharedLine.EMPTY, "v=1", 2, 0);
    SharedLine earlier = changed(SharedLine.EMPTY, "v=2", 1, 0);
    assertThat(merged(later, earlier).get(KEY).values()).hasSize(2);
    assertThat(new HubMerge(true, key -> false).of(later, earlier, List.of()).get(KEY).values())
        .containsExactly(TagValue.ofWord("1"));
  }

  private static SharedLine merged(SharedLine hub, SharedLine view) {
    return MERGE.of(hub, view, view.order());
  }

  /** The view after a person has made the line say something, with a stamp in seconds. */
  private static SharedLine changed(SharedLine view, String line, int step, int stamp) {
    SharedLine here =
        new SharedLine(
            Map.of(
                KEY,
                KeyState.of(TagLine.parse(line), KEY, "m")
                    .withStamp(Instant.ofEpochSecond(stamp))));
    Map<TagKey, TagChange> changes =
        Map.of(KEY, new TagChange(List.of(), step * 1_000_000L, 0, TagChange.Source.COMMAND));
    LocalChanges local = new LocalChanges("m", key -> false);
    SharedLine next = local.into(view, here, changes);
    assertThat(local.into(next, here, changes).format())
        .as("the same change again")
        .isEqualTo(next.format());
    return next;
  }
}
