package dev.tagd.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tagd.fs.Os;
import dev.tagd.tag.SyntaxException;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagRecord;
import dev.tagd.tag.TagValue;
import org.jspecify.annotations.Nullable;

/** An attribute that holds the value of one tag, from the rc file's {@code [xattr]} section. */
record ExportFormat(String attribute, Tag tag) implements AttributeFormat {

  static ExportFormat of(String attribute, String tagName) {
    return new ExportFormat(
        Os.MAC || attribute.startsWith("user.") ? attribute : "user." + attribute, Tag.of(tagName));
  }

  @Override
  public String id() {
    return attribute + "=" + tag.name();
  }

  @Override
  public TagRecord decode(byte[] value) {
    String text = Labels.text(value);
    TagValue parsed;
    try {
      parsed = text.isEmpty() ? null : TagValue.parse(text);
    } catch (SyntaxException e) {
      parsed = TagValue.string(text);
    }
    return TagRecord.EMPTY.with(tag.withValue(parsed));
  }

  @Override
  public byte @Nullable [] encode(TagRecord record) {
    Tag held = record.tags().get(tag.key());
    if (held == null) {
      return null;
    }
    return held.value() == null ? new byte[0] : held.value().plain().getBytes(UTF_8);
  }
}
