package dev.tagd.query;

import java.util.Locale;

/** What a query can ask of a file, besides its tags. */
public enum FileField {
  NAME,
  SIZE,
  MTIME,
  COPIES,
  TAGS;

  public String label() {
    return "file." + name().toLowerCase(Locale.ROOT);
  }
}
