package dev.tagd.store;

import java.util.regex.Pattern;

/** The names that sync tools give to the version of a sidecar that lost to another. */
public final class ConflictNames {
  private ConflictNames() {}

  /**
   * What a tool adds to the name, at its end or before its extension. Compiled on first use, as few
   * names come so far.
   */
  private static final class Marks {
    /** Those of Syncthing; of Nextcloud, Dropbox and unison; of ownCloud; and of rclone bisync. */
    static final Pattern PLAIN =
        Pattern.compile(
            "(?is)\\.sync-conflict-.*| \\(.*conflict.*\\)|_conflict-.+|\\.\\.path[12]|\\.conflict\\d+");

    /** Dropbox and Nextcloud put their words in the language of their user. */
    static final Pattern BRACKETED = Pattern.compile("(?s) \\(.+\\)");

    /** OneDrive adds the computer's name. What a person would call a backup is not one. */
    static final Pattern COMPUTER =
        Pattern.compile(
            "(?i)-(?!(old|new|orig|original|bak|backup|copy|saved?|te?mp)\\b)\\p{L}[\\p{L}\\p{N}'’ _-]*");
  }

  public static boolean isCopy(String name, String sidecarName) {
    if (name.length() <= sidecarName.length()) {
      return false;
    }
    int dot = Math.max(0, sidecarName.lastIndexOf('.'));
    int added = name.length() - sidecarName.length();
    return (name.startsWith(sidecarName)
            && isMark(name.substring(sidecarName.length()), sidecarName))
        || (name.regionMatches(dot + added, sidecarName, dot, sidecarName.length() - dot)
            && name.regionMatches(0, sidecarName, 0, dot)
            && isMark(name.substring(dot, dot + added), sidecarName));
  }

  /**
   * Beside a sidecar called {@code tags.txt}, {@code tags-trip.txt} or {@code tags (2).txt} may
   * well be a person's own file.
   */
  private static boolean isMark(String mark, String sidecarName) {
    return Marks.PLAIN.matcher(mark).matches()
        || (sidecarName.startsWith(".")
            && (Marks.BRACKETED.matcher(mark).matches() || Marks.COMPUTER.matcher(mark).matches()));
  }
}
