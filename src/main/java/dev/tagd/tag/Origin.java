package dev.tagd.tag;

import java.util.Locale;

/** Where a file has a tag from. For one key, the first of these wins. */
public enum Origin {
  OWN,
  /** From inside a picture or video. */
  FILE,
  RULE,
  FOLDER,
  COPY,
  IMPLIED;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
