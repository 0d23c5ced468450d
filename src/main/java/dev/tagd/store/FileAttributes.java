package dev.tagd.store;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.Xattrs;
import dev.tagd.tag.SyntaxException;
import dev.tagd.tag.Tag;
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
 * @param labels the tags among those that are only a {@linkplain AttributeFormat#label label}, by
 *     id
 */
public record FileAttributes(
    FilePath file,
    Map<String, TagRecord> records,
    Map<String, IOException> errors,
    Map<String, Tag> labels,
    InferredMarks marks) {

  public static FileAttributes read(FilePath file, List<AttributeFormat> stores) {
    Map<String, TagRecord> records = new HashMap<>();
    Map<String, IOException> errors = new HashMap<>();
    Map<String, Tag> labels = new HashMap<>();
    InferredMarks marks = InferredMarks.NONE;
    try {
      List<String> names = stores.isEmpty() ? List.of() : Xattrs.list(file);
      marks = names.contains(InferredMarks.ATTRIBUTE) ? InferredMarks.read(file) : marks;
      for (AttributeFormat store : stores) {
        String name = store.attribute();
        byte[] value = names.contains(name) ? Xattrs.get(file, name) : null;
        try {
          TagRecord held = value == null ? TagRecord.EMPTY : marks.mark(store, store.decode(value));
          Optional<Tag> label =
              store.label(file, names, held).filter(tag -> !held.tags().has(tag.key()));
          label.ifPresent(tag -> labels.put(store.id(), tag));
          records.put(store.id(), label.map(held::with).orElse(held));
        } catch (SyntaxException e) {
          errors.put(
              store.id(), new IOException("attribute " + name + " is malformed: " + e.reason()));
        }
      }
    } catch (IOException e) {
      records.clear();
      stores.forEach(store -> errors.put(store.id(), e));
    }
    return new FileAttributes(file, records, errors, labels, marks);
  }

  /** Those of a file that is known to have none. */
  public static FileAttributes none(FilePath file, List<AttributeFormat> stores) {
    Map<String, TagRecord> records = new HashMap<>();
    stores.forEach(store -> records.put(store.id(), TagRecord.EMPTY));
    return new FileAttributes(file, records, Map.of(), Map.of(), InferredMarks.NONE);
  }

  /** The same attributes on another file. */
  public FileAttributes of(FilePath other) {
    return new FileAttributes(other, records, errors, labels, marks);
  }

  /** The same, {@linkplain AttributeFormat#against against} what was last seen in each store. */
  public FileAttributes against(List<AttributeFormat> stores, Map<String, TagRecord> seen) {
    Map<String, TagRecord> meant = new HashMap<>(records);
    for (AttributeFormat store : seen.isEmpty() ? List.<AttributeFormat>of() : stores) {
      meant.computeIfPresent(
          store.id(), (id, held) -> store.against(seen.getOrDefault(id, TagRecord.EMPTY), held));
    }
    return new FileAttributes(file, meant, errors, labels, marks);
  }

  /** What a store holds, less a label that only repeats the colour of a tag that it had. */
  public TagRecord withoutLeftoverLabel(String store, TagRecord seen) {
    TagRecord held = records.getOrDefault(store, seen);
    Tag label = labels.get(store);
    return label != null
            && !seen.tags().has(label.key())
            && seen.tags().stream().anyMatch(tag -> tag.color() == label.color())
        ? held.without(label.key())
        : held;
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
      store.write(file, Projections.encode(store, record), record);
    }
  }
}
