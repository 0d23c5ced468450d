package dev.tagd.scan;

import dev.tagd.fs.FilePath;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * A request to compare a folder with the index.
 *
 * @param coversAll whether all its children are compared, or only {@code names}
 * @param recursive whether to go on into the folders among those, even if they seem unchanged
 */
public record ScanRequest(
    FilePath folder, boolean coversAll, Set<String> names, boolean recursive) {
  /** For a folder and all below it. */
  public static ScanRequest tree(FilePath folder) {
    return new ScanRequest(folder, true, Set.of(), true);
  }

  /** For all that is in a folder, and not below. */
  public static ScanRequest children(FilePath folder) {
    return new ScanRequest(folder, true, Set.of(), false);
  }

  /** For whether a folder is there, and for its sidecar and rules. */
  public static ScanRequest folderOnly(FilePath folder) {
    return new ScanRequest(folder, false, Set.of(), false);
  }

  /** For one file, or for a folder's own tags. */
  public static ScanRequest at(FilePath path) {
    return new ScanRequest(path.parent(), false, Set.of(path.name()), false);
  }

  /** One request for each of the folders that these paths are in. */
  public static List<ScanRequest> at(Collection<FilePath> paths) {
    Map<FilePath, Set<String>> byFolder = new TreeMap<>();
    paths.forEach(
        path ->
            byFolder.computeIfAbsent(path.parent(), folder -> new TreeSet<>()).add(path.name()));
    return byFolder.entrySet().stream()
        .map(names -> new ScanRequest(names.getKey(), false, names.getValue(), false))
        .toList();
  }

  /** The same, but going on into the folders among its names. */
  public ScanRequest andBelow() {
    return new ScanRequest(folder, coversAll, names, true);
  }
}
