package dev.tagd.store;

import static java.util.Objects.requireNonNull;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.Pinned;
import dev.tagd.tag.EffectiveTags;
import dev.tagd.tag.Origin;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The file in each folder that has a line for every tagged name there.
 *
 * @param writeInferred whether rule tags are kept on the lines too
 */
public record SidecarStore(String fileName, boolean writeInferred) implements TagStore {
  public static final String ID = "fstags";

  @Override
  public FilePath locate(FilePath file) {
    return file.parent().child(fileName);
  }

  @Override
  public Map<String, TagRecord> wanted(TagRecord own, Supplier<EffectiveTags> all) {
    return Map.of(ID, writeInferred ? own.withInferred(all.get().from(Origin.RULE)) : own);
  }

  @Override
  public Contents read(FilePath folder, Predicate<String> expected) throws IOException {
    return new Lines(SidecarFile.read(folder.child(fileName), expected));
  }

  private record Lines(SidecarFile file) implements Contents {
    @Override
    public List<TagRecord> held(String name) {
      return List.of(Objects.requireNonNullElse(file.content().get(name, false), TagRecord.EMPTY));
    }

    @Override
    public Optional<String> fault(String name) {
      return file.firstError().or(file::firstDoubt);
    }

    @Override
    public void requirePatchable(String name) throws IOException {
      file.lineToEdit(name, false);
    }

    @Override
    public Map<String, IOException> patch(
        Destination to, Map<String, Map<String, TagRecord>> wanted) throws IOException {
      Map<String, TagRecord> edits = new HashMap<>();
      wanted.forEach((name, formats) -> edits.put(name, requireNonNull(formats.get(ID))));
      edits
          .entrySet()
          .removeIf(line -> line.getValue().equals(file.content().get(line.getKey(), false)));
      if (!edits.isEmpty()) {
        try (Pinned folder = to.openFolder(file.path().parent())) {
          file.write(folder, edits, to.atomicFile());
        }
      }
      return Map.of();
    }
  }
}
