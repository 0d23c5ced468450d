package dev.tagd.store;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.Xattrs;
import dev.tagd.tag.SyntaxException;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The tag attributes of one file, as they were at one moment.
 *
 * @param records what each readable store holds, by its id; one that is unknown has no entry
 * @param errors why the others could not be read, by id
 * @param names every attribute that the file has
 */
public record FileAttributes(
    FilePath file,
    Map<String, TagRecord> records,
    Map<String, IOException> errors,
    List<String> names,
    InferredMarks marks) {

  public static FileAttributes read(FilePath file, List<AttributeFormat> stores) {
    Map<String, TagRecord> records = new HashMap<>();
    Map<String, IOException> errors = new HashMap<>();
    List<String> names = List.of();
    InferredMarks marks = InferredMarks.NONE;
    try {
      names = stores.isEmpty() ? names : Xattrs.list(file);
      marks = names.contains(InferredMarks.ATTRIBUTE) ? InferredMarks.read(file) : marks;
      for (AttributeFormat store : stores) {
        String name = nameOf(store, names);
        byte[] value = names.contains(name) ? Xattrs.get(file, name) : null;
        try {
          records.put(
              store.id(), value == null ? TagRecord.EMPTY : marks.mark(store, store.decode(value)));
        } catch (SyntaxException e) {
          errors.put(
              store.id(), new IOException("attribute " + name + " is malformed: " + e.reason()));
        }
      }
    } catch (IOException e) {
      records.clear();
      stores.forEach(store -> errors.put(store.id(), e));
    }
    return new FileAttributes(file, records, errors, names, marks);
  }

  /** Those of a file that is known to have none. */
  public static FileAttributes none(FilePath file, List<AttributeFormat> stores) {
    Map<String, TagRecord> records = new HashMap<>();
    stores.forEach(store -> records.put(store.id(), TagRecord.EMPTY));
    return new FileAttributes(file, records, Map.of(), List.of(), InferredMarks.NONE);
  }

  /** The same attributes on another file. */
  public FileAttributes of(FilePath other) {
    return new FileAttributes(other, records, errors, names, marks);
  }

  /** A failure to read, other than that the file system has no attributes. */
  public Optional<IOException> firstError() {
    return errors.isEmpty()
        ? Optional.empty()
        : errors.values().stream()
            .filter(e -> !(e instanceof Xattrs.UnsupportedException))
            .findFirst();
  }

  /**
   * Brings the attributes into line. One that could not be read is left as it is.
   *
   * @return the failures, by store
   */
  public Map<AttributeFormat, IOException> write(Map<AttributeFormat, TagRecord> wanted) {
    Map<AttributeFormat, IOException> failures = new LinkedHashMap<>();
    InferredMarks after = InferredMarks.of(wanted);
    InferredMarks meanwhile = marks.plus(after);
    try {
      // In this order, no crash leaves a rule's tag unmarked.
      meanwhile.replace(file, marks);
      wanted.forEach(
          (store, record) -> {
            try {
              write(store, record);
            } catch (IOException e) {
              failures.put(store, e);
            }
          });
      (failures.isEmpty() ? after : meanwhile).replace(file, meanwhile);
    } catch (IOException e) {
      wanted.keySet().forEach(store -> failures.putIfAbsent(store, e));
    }
    return failures;
  }

  private void write(AttributeFormat store, TagRecord record) throws IOException {
    IOException unreadable = errors.get(store.id());
    if (unreadable != null && !record.isEmpty()) {
      throw unreadable;
    }
    if (unreadable == null && !record.equals(records.get(store.id()))) {
      Xattrs.set(file, nameOf(store, names), Projections.encode(store, record));
      store.written(file, record);
    }
  }

  private static String nameOf(AttributeFormat store, List<String> present) {
    for (String name : store.attributes()) {
      if (present.contains(name)) {
        return name;
      }
    }
    return store.attributes().get(0);
  }
}
