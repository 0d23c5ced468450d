package dev.tagd.store;

import dev.tagd.fs.FilePath;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An extended attribute that holds tags, and its format. */
public interface AttributeFormat {

  /** The store's name in the config and in the index. */
  String id();

  /** The attribute's names. The first is written, unless the file has one of the others. */
  List<String> attributes();

  /** Reads a value, or throws {@link SyntaxException}. */
  TagRecord decode(byte[] value);

  /** As much of the record as the format can hold; null if the attribute should be absent. */
  byte @Nullable [] encode(TagRecord record);

  /** Does what else the format needs once a file's attribute holds the record. */
  default void written(FilePath file, TagRecord record) throws IOException {}

  /** What reading back gives after the record is written. */
  default TagRecord project(TagRecord record) {
    byte[] value = record.isEmpty() ? null : encode(record);
    if (value == null) {
      return TagRecord.EMPTY;
    }
    TagRecord held = decode(value);
    return new TagRecord(held.tags(), held.rejected(), record.inferred());
  }
}
