package dev.tagd.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tagd.fs.AtomicFile;
import dev.tagd.fs.DirEntry;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Folders;
import dev.tagd.fs.Pinned;
import dev.tagd.fs.Reasons;
import dev.tagd.store.Sidecar;
import dev.tagd.tag.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The roots that were given on a command line. They are kept beside the index, to outlive it. */
public record RememberedRoots(FilePath state) {

  public List<FilePath> read() {
    if (FileStat.orNull(file(), true) == null) {
      return List.of();
    }
    return Settings.parseFile(
        file(),
        text ->
            text.lines()
                .filter(line -> !line.isBlank())
                .map(line -> FilePath.TOP.resolve((String) Sidecar.parseName(line).value()))
                .toList());
  }

  /** Remembers those of some folders that no root covers, and returns whether there were any. */
  public boolean add(List<FilePath> folders, Roots roots) {
    List<FilePath> added = folders.stream().filter(folder -> !roots.covers(folder)).toList();
    if (!added.isEmpty()) {
      write(Stream.concat(read().stream(), added.stream()).toList());
    }
    return !added.isEmpty();
  }

  /** Returns whether the folder was remembered. */
  public boolean remove(FilePath folder) {
    List<FilePath> roots = new ArrayList<>(read());
    boolean known = roots.remove(folder);
    write(roots);
    return known;
  }

  /** Only the process that holds the index may get here. */
  private void write(Collection<FilePath> roots) {
    String text =
        roots.stream()
            .distinct()
            .sorted()
            .map(root -> Json.quote(root.text()) + "\n")
            .collect(Collectors.joining());
    try (Pinned folder = Pinned.folder(Folders.real(state))) {
      DirEntry file = folder.name(file().name());
      AtomicFile.of(state).replace(file, text.getBytes(UTF_8), file.stat());
    } catch (IOException e) {
      throw new UncheckedIOException(Reasons.cannot("write", file(), e), e);
    }
  }

  private FilePath file() {
    return state.child("roots");
  }
}
