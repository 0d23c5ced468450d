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
}
