package dev.tagd.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tagd.tag.Tag;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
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
    List<Tag> tags = new ArrayList<>();
    for (String label : Labels.text(value).split(",", -1)) {
      if (!label.isBlank()) {
        tags.add(Labels.parse(label));
      }
    }
    return TagRecord.of(TagList.gather(tags));
  }

  @Override
  public byte @Nullable [] encode(TagRecord record) {
    StringJoiner joined = new StringJoiner(",");
    record.tags().forEach(tag -> labelsOf(tag).forEach(joined::add));
    return joined.length() == 0 ? null : joined.toString().getBytes(UTF_8);
  }

  /** A tag that has labels reads back as itself, but for its colour. */
  @Override
  public TagRecord project(TagRecord record) {
    List<Tag> held = new ArrayList<>();
    for (Tag tag : record.tags()) {
      if (!labelsOf(tag).isEmpty()) {
        held.add(tag.withColor(null));
      }
    }
    return new TagRecord(TagList.of(held), Set.of(), record.inferred());
  }

  private List<String> labelsOf(Tag tag) {
    return besideBaloo && BalooFormat.holds(tag) ? List.of() : Labels.of(tag, ',');
  }
}
