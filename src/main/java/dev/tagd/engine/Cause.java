package dev.tagd.engine;

import java.util.Locale;

/** Why own tags changed. The labels are stored in the journal. */
public enum Cause {
  /** Someone edited a sidecar or an attribute. */
  STORE,
  TAG,
  MERGE,
  SPELLING,
  UNDO,
  AUTOTAG,
  EDIT,
  IMPORT,
  SCRUB,
  /** One of tagd's own commands moved, copied or linked files. */
  TRANSFER;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
