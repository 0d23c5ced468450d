package dev.tagd.tag;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tagd.testing.RandomTags;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LineMergeTest {
  private static final Instant NOON = Instant.parse("2026-03-05T12:00:00Z");
  private static final List<String> WORDS =
      List.of("a", "A", "b", "v", "v=1", "v=2", "V=3", "v=\"two words\"", "w=1", "w=[1,2]");

  @Property(seed = "1", tries = 3000)
  void theMergeIsCommutativeAssociativeAndIdempotent(@ForAll long seed) {
    Random random = new Random(seed);
    List<TagRecord> versions = history(random);
    TagRecord a = RandomTags.pick(random, versions);
    TagRecord b = RandomTags.pick(random, versions);
    TagRecord c = RandomTags.pick(random, versions);
    assertThat(sorted(LineMerge.of(a, b))).isEqualTo(sorted(LineMerge.of(b, a)));
    assertThat(sorted(LineMerge.of(LineMerge.of(a, b), c)))
        .isEqualTo(sorted(LineMerge.of(a, LineMerge.of(b, c))));
    assertThat(LineMerge.of(a, a)).isEqualTo(a);
    assertThat(LineMerge.of(LineMerge.of(a, b), b)).isEqualTo(LineMerge.of(a, b));
  }

  @Property(seed = "2", tries = 3000)
  void anEditWinsOverTheVersionThatItWasMadeFromWhateverTheClock(@ForAll long seed) {
    Random random = new Random(seed);
    TagRecord before = RandomTags.pick(random, history(random));
    TagRecord after = edit(before, random, NOON.minus(Duration.ofHours(random.nextInt(48))));
    TagRecord merged = LineMerge.of(before, after);
    assertThat(values(merged)).isEqualTo(values(after));
    assertThat(merged.rejected()).isEqualTo(after.rejected());
  }

  @Property(seed = "3", tries = 1000)
  void everyVersionReadsBackAsItWasWritten(@ForAll long seed) {
    history(new Random(seed))
        .forEach(version -> assertThat(TagLine.parse(TagLine.format(version))).isEqualTo(version));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      a          | a b      | a b
      a v        | a v=1    | a v=1
      a draft    | a        | a tagd.changed={"draft":"2026-03-05T12:00:00Z"}
      v=1        | v=2      | v=2 tagd.changed={"v":"2026-03-05T12:00:00Z"}
      tagd.changed={"a":"2030-01-01T00:00:00Z"} | a | a tagd.changed={"a":"2030-01-01T00:00:01Z"}
      """)
  void onlyARemovalOrAnotherValueNeedsAStamp(String before, String after, String line) {
    assertThat(TagLine.format(LineMerge.stamped(TagLine.parse(before), TagLine.parse(after), NOON)))
        .isEqualTo(line);
  }

  @Test
  void valuesOfWhichNeitherReplacesTheOtherAreBothKept() {
    assertThat(TagLine.format(LineMerge.of(TagLine.parse("v=3"), TagLine.parse("v=2"))))
        .isEqualTo("v=2 tagd.conflicts={\"v\":[\"3\"]}");
  }

  @Test
  void aBadStampIsAnErrorAndAPlainTagOfThatNameIsNot() {
    assertThatThrownBy(() -> TagLine.parse("tagd.changed={\"a\":\"today\"}"))
        .hasMessageContaining("must be a time");
    assertThat(TagLine.parse("tagd.changed=yes").tags().size()).isOne();
  }

  /** The versions that three machines go through, whose clocks are hours apart and may jump. */
  private static List<TagRecord> history(Random random) {
    List<TagRecord> machines = new ArrayList<>(Collections.nCopies(3, TagRecord.EMPTY));
    List<TagRecord> versions = new ArrayList<>(machines);
    for (int step = 0; step < 16; step++) {
      int at = random.nextInt(3);
      Instant clock =
          NOON.plus(Duration.ofHours(7L * (at - random.nextInt(2)))).plusSeconds(step / 4);
      machines.set(
          at,
          random.nextInt(4) == 0
              ? LineMerge.of(machines.get(at), RandomTags.pick(random, versions))
              : edit(machines.get(at), random, clock));
      versions.add(machines.get(at));
    }
    return versions;
  }

  private static TagRecord edit(TagRecord line, Random random, Instant clock) {
    Tag tag = Tag.parse(RandomTags.pick(random, WORDS));
    TagRecord edited =
        switch (random.nextInt(8)) {
          case 0, 1 -> line.withTags(line.tags().without(tag.key()));
          case 2 -> line.rejecting(tag.key());
          case 3 -> line.with(tag.withColor(RandomTags.pick(random, List.of(Color.values()))));
          default -> line.with(tag);
        };
    return LineMerge.stamped(line, edited, clock);
  }

  private static Set<Tag> values(TagRecord line) {
    return line.tags().stream()
        .map(tag -> tag.withName(tag.key().text()))
        .collect(Collectors.toSet());
  }

  private static TagRecord sorted(TagRecord line) {
    return line.withTags(
        TagList.of(line.tags().stream().sorted(Comparator.comparing(Tag::key)).toList()));
  }
}
