package dev.tagd.store;

import dev.tagd.tag.TagRecord;
import org.jspecify.annotations.Nullable;

/** An attribute that must not stay on a file. Its tags are read, and then it is removed. */
record RetiredFormat(AttributeFormat format) implements AttributeFormat {
  @Override
  public String id() {
    return format.id();
  }

  @Override
  public String attribute() {
    return format.attribute();
  }

  @Override
  public TagRecord decode(byte[] value) {
    return format.decode(value);
  }

  @Override
  public byte @Nullable [] encode(TagRecord record) {
    return null;
  }
}
