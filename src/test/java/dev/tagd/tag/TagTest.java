package dev.tagd.tag;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.RandomTags;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TagTest {
  @ParameterizedTest
  @CsvSource({"Prio 1, prio_1", "PRIO-1, prio - 1", "Straße, STRASSE", "café, café", "ΟΔΟΣ, οδος"})
  void spellingsOfOneTagHaveOneKey(String a, String b) {
    assertThat(TagKey.of(a)).isEqualTo(TagKey.of(b));
  }

  @ParameterizedTest
  @CsvSource({"C, C++", "C++, C#", "🐈, 🐕", "a.b, a b", "_a, a", "a-, a_", "ı, i"})
  void symbolsKeepTagsApart(String a, String b) {
    assertThat(TagKey.of(a)).isNotEqualTo(TagKey.of(b));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "7|NUMBER|7",
        "007|STRING|\"007\"",
        "1.5|NUMBER|1.5",
        "1.50|STRING|\"1.50\"",
        "1e-05|NUMBER|0.00001",
        "12e45|STRING|\"12e45\"",
        "+4930123|STRING|\"+4930123\"",
        "true|STRING|true",
        "2024-02-30|STRING|\"2024-02-30\"",
        "2024-03-05|DATE|2024-03-05",
        "2024-03-05T10:00:00+01:00|DATE|2024-03-05T10:00:00+01:00",
        "nan|STRING|\"nan\"",
        "a.b|STRING|a.b",
        "a-b|STRING|\"a-b\"",
        "[1, \"a\"]|JSON|[1,\"a\"]"
      })
  void valuesAreTypedAndWrittenSoThatTheyReadBack(
      String written, TagValue.Kind kind, String syntax) {
    assertThat(TagValue.parse(written).kind()).isEqualTo(kind);
    assertThat(TagValue.parse(written).syntax()).isEqualTo(syntax);
  }

  @Test
  void spellingAndColourRideInTheStyleTag() {
    TagRecord record =
        TagRecord.EMPTY.with(Tag.of("Prio 1").withColor(Color.RED)).rejecting(TagKey.of("x"));
    assertThat(TagLine.format(record))
        .isEqualTo(
            "prio_1 tagd.style={\"prio_1\":{\"name\":\"Prio 1\",\"color\":\"red\"}} tagd.rejected=[\"x\"]");
  }

  @Test
  void valuesOfARepeatedKeyAreAllKept() {
    assertThat(TagLine.parse("by=Ann By=Bo by").tags()).hasToString("by=[\"Ann\",\"Bo\"]");
  }

  @Property(seed = "1")
  void anyTagsSurviveALine(@ForAll long seed) {
    Random random = new Random(seed);
    TagRecord record =
        TagRecord.of(RandomTags.list(random))
            .rejecting(RandomTags.tag(random).key())
            .withInferred(RandomTags.list(random));
    assertThat(TagLine.parse(TagLine.format(record))).isEqualTo(record);
  }

  @ParameterizedTest
  @CsvSource({"a b c, b x c, a b x c", "b x c, a b c, a b x c", "a b, b a, a b", "a, b, a b"})
  void ordersAreWovenTogetherAndTheFirstWins(String first, String second, String merged) {
    assertThat(Orders.merge(List.of(keys(first), keys(second)))).isEqualTo(keys(merged));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{n:02d}|03",
        "{n:>3}|'  3'",
        "{n:.1f}|3.0",
        "{s:*^6}|*{n}**",
        "{s:.1}|{",
        "{{{none}}}|{}",
        "{n:+}|+3",
        "{n:b}|11"
      })
  void templatesFollowPython(String template, String filled) {
    assertThat(
            new Template(template)
                .fill(Map.of("n", TagValue.parse("3"), "s", TagValue.string("{n}"))::get))
        .isEqualTo(filled);
  }

  @ParameterizedTest
  @CsvSource({
    "1, GREY",
    "2, GREEN",
    "3, PURPLE",
    "4, BLUE",
    "5, YELLOW",
    "6, RED",
    "7, ORANGE",
    "Gray, GREY",
    "RED, RED",
    "0,",
    "None,"
  })
  void coloursGoByNameOrByApplesNumber(String text, Color color) {
    assertThat(Color.parse(text)).isEqualTo(color);
  }

  private static List<TagKey> keys(String names) {
    return Arrays.stream(names.split(" ")).map(TagKey::of).toList();
  }
}
