package dev.tagd.decide;

import java.util.Locale;
import java.util.regex.Pattern;

/** The names that programs give to the old version of a file while they save a new one. */
public final class BackupNames {
  /** Some programs put their word before the ending, as in {@code a.old.txt}. */
  private static final Pattern BACKUP =
      Pattern.compile(
          "(?is).*(~|#|_original|\\.(bak|backup|old|orig|save|swp|te?mp)[0-9]*(\\.\\w+)?)");

  private BackupNames() {}

  /** Whether a name is one with another ending than a file had, such as {@code a.jpg_original}. */
  public static boolean isBackupOf(String name, String original) {
    return !BACKUP.matcher(original).matches()
        && (BACKUP.matcher(name).matches() || !endingOf(name).equals(endingOf(original)));
  }

  /** In lower case, with its dot; empty if there is none. */
  public static String endingOf(String name) {
    int dot = name.lastIndexOf('.');
    return dot <= 0 ? "" : name.substring(dot).toLowerCase(Locale.ROOT);
  }
}
