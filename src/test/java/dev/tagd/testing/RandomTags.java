package dev.tagd.testing;

import dev.tagd.tag.Color;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagValue;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Tags with every kind of awkward name, value and colour. */
public final class RandomTags {
  private static final List<String> NAMES =
      List.of(
          "plain",
          "Prio 1",
          "prio_2",
          "sci-fi",
          "C++",
          "C#",
          "a,b",
          "café",
          "🐈",
          "a/b",
          "x.y",
          "#1",
          "9 lives",
          "\"q",
          "tab\there",
          "checksum.md5");
  private static final List<String> VALUES =
      List.of(
          "1",
          "-2.50",
          "1e30",
          "007x",
          "\"007\"",
          "word",
          "two words",
          "a,b",
          "true",
          "nan",
          "\"\"",
          "\" pad \"",
          "\"line\\nbreak\"",
          "2024-03-05",
          "\"2024-03-05\"",
          "2024-03-05T10:00:00",
          "6f1e2d3c-4b5a-4978-8695-a4b3c2d1e0f9",
          "[\"Ann\",\"Bo\"]",
          "[1]",
          "[]",
          "{\"k\":[true,null]}",
          "a=b",
          "\"\\udce9\"");

  private RandomTags() {}

  public static TagList list(Random random) {
    return TagList.of(Stream.generate(() -> tag(random)).limit(random.nextInt(6)).toList());
  }

  public static Tag tag(Random random) {
    Tag tag =
        Tag.of(
            pick(random, NAMES),
            random.nextBoolean() ? null : TagValue.parse(pick(random, VALUES)));
    return random.nextInt(3) == 0 ? tag.withColor(pick(random, List.of(Color.values()))) : tag;
  }

  public static <T> T pick(Random random, List<T> from) {
    return from.get(random.nextInt(from.size()));
  }
}
