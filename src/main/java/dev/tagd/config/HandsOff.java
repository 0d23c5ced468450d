package dev.tagd.config;

import dev.tagd.fs.FilePath;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The parts of a root that belong to other programs. There tagd writes only what a command names.
 *
 * @param globs these decide before the built-in list does
 * @param builtIn whether that list applies
 */
public record HandsOff(PathPatterns globs, boolean builtIn) {
  static final HandsOff DEFAULT = new HandsOff(PathPatterns.NONE, true);
  private static final String BUILT_IN = "default";

  /** The signs of a version-control working tree, and of a cache. */
  private static final Set<String> MARKERS =
      Set.of(".git", ".hg", ".svn", ".bzr", ".jj", ".pijul", ".fslckout", "_darcs", "CACHEDIR.TAG");

  private static final String PACKAGES =
      "(?i:.+\\.(app|appex|bundle|framework|plugin|kext|pkg|xcodeproj|xcworkspace|sparsebundle|photoslibrary|photolibrary|aplibrary"
          + "|musiclibrary|tvlibrary|imovielibrary|fcpbundle|logicx|band|pages|numbers|key|rtfd|scriv|lrdata))";
  private static final String SNAPSHOTS =
      "[.#@]snapshots?|\\.zfs|\\.stversions|@Recently-Snapshot|@GMT-.+|Backups\\.backupdb|timeshift(-btrfs)?|(hourly|daily|weekly|monthly|yearly)\\.\\d+";

  /** Compiled on first use, as most commands never ask. */
  private static final class Names {
    static final Pattern PATTERN =
        Pattern.compile("node_modules|Templates|" + PACKAGES + "|" + SNAPSHOTS);
  }

  static HandsOff of(List<String> words) {
    return new HandsOff(
        new PathPatterns(words.stream().filter(word -> !word.equalsIgnoreCase(BUILT_IN)).toList()),
        words.stream().anyMatch(BUILT_IN::equalsIgnoreCase));
  }

  /** Whether a name marks the folder that it is in as another program's. */
  public static boolean isMarker(String name) {
    return MARKERS.contains(name);
  }

  /**
   * Whether what is in a folder below the root is hands-off.
   *
   * @param marked whether it has a {@linkplain #isMarker marker}
   * @param around the answer for the folder that it is in
   */
  public boolean coversFolder(FilePath root, FilePath folder, boolean marked, boolean around) {
    return globs
        .verdictOn(folder.below(root), true)
        .orElseGet(
            () ->
                around || (builtIn && (marked || Names.PATTERN.matcher(folder.name()).matches())));
  }

  /** {@code around} is what {@link #coversFolder} says of its folder. */
  public boolean coversFile(FilePath root, FilePath file, boolean around) {
    return globs.isEmpty() ? around : globs.verdictOn(file.below(root), false).orElse(around);
  }
}
