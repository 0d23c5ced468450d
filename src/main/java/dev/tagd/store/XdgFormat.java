package dev.tagd.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The tags of Dolphin and other freedesktop programs: labels joined by commas, without escapes.
 *
 * @param besideBaloo whether the rating and the comment are left to attributes of their own
 */
record XdgFormat(boolean besideBaloo) implements AttributeFormat {
  @Override
  public String id() {
    return "xdg";
  }

  @Override
  public String attribute() {
    return "user.xdg.tags";
  }

  @Override
  public TagRecord decode(byte[] value) {
    return TagRecord.of(
        TagList.gather(
            Arrays.stream(Labels.text(value).split(",", -1))
                .filter(label -> !label.isBlank())
                .map(Labels::parse)
                .toList()));
  }

  @Override
  public byte @Nullable [] encode(TagRecord record) {
    String joined =
        record.tags().stream()
            .filter(tag -> !(besideBaloo && BalooFormat.holds(tag)))
            .flatMap(tag -> Labels.of(tag, ',').stream())
            .collect(Collectors.joining(","));
    return joined.isEmpty() ? null : joined.getBytes(UTF_8);
  }
}
