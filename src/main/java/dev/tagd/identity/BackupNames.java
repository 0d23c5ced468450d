package dev.tagd.identity;

import java.util.regex.Pattern;

/** The names that editors give to the old version of a file while they save a new one. */
public final class BackupNames {
  private static final Pattern BACKUP =
      Pattern.compile(
          "(?is).*(~|#|___jb_old___|\\.(bak|backup|old|orig|save|swp|te?mp)[0-9]*(\\.\\w+)?)");

  private BackupNames() {}

  public static boolean isBackupOf(String name, String original) {
    return !BACKUP.matcher(original).matches()
        && (BACKUP.matcher(name).matches() || name.startsWith(original + "."));
  }

  /**
   * Whether a name is another with something set off before or after it, as in {@code
   * a.jpg_original}.
   */
  static boolean isMadeFrom(String name, String original) {
    return Pattern.compile("(?<![\\p{L}\\p{N}])" + Pattern.quote(original) + "(?![\\p{L}\\p{N}])")
        .matcher(name)
        .find();
  }
}
