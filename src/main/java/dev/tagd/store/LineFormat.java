package dev.tagd.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tagd.tag.TagLine;
import dev.tagd.tag.TagRecord;
import org.jspecify.annotations.Nullable;

/** The attribute of cs.fstags, which holds the tags as a sidecar line does. */
record LineFormat() implements AttributeFormat {
  @Override
  public String id() {
    return "fstags-xattr";
  }

  @Override
  public String attribute() {
    return "user.cs.fstags";
  }

  @Override
  public TagRecord decode(byte[] value) {
    String line = Labels.text(value);
    // Recent versions of cs.fstags put the quoted path first.
    return TagLine.parse(line, line.startsWith("\"") ? Sidecar.parseName(line).end() : 0);
  }

  @Override
  public byte @Nullable [] encode(TagRecord record) {
    return record.isEmpty() ? null : TagLine.format(record).getBytes(UTF_8);
  }
}
