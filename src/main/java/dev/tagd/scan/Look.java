package dev.tagd.scan;

import dev.tagd.fs.FilePath;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A request to compare a folder with the index.
 *
 * @param names the children to look at; null for all of them
 * @param recursive whether to go on into the folders among those, even if they seem unchanged
 */
public record Look(FilePath folder, @Nullable Set<String> names, boolean recursive) {

  public static Look tree(FilePath folder) {
    return new Look(folder, null, true);
  }

  /** A look at one file, or at a folder's own tags. */
  public static Look at(FilePath path) {
    return new Look(path.parent(), Set.of(path.name()), false);
  }

  /** A look at whether a folder is there, and at its sidecar and rules. */
  public static Look glance(FilePath folder) {
    return new Look(folder, Set.of(), false);
  }

  /** One look for each of the folders that these paths are in. */
  public static List<Look> at(Collection<FilePath> paths) {
    Map<FilePath, Set<String>> byFolder = new TreeMap<>();
    paths.forEach(
        path ->
            byFolder.computeIfAbsent(path.parent(), folder -> new TreeSet<>()).add(path.name()));
    return byFolder.entrySet().stream()
        .map(names -> new Look(names.getKey(), names.getValue(), false))
        .toList();
  }
}
