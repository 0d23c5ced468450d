package dev.tagd.reconcile;

import dev.tagd.fs.FilePath;
import java.util.Locale;

/**
 * One file or folder that is to be at another path, with its tags.
 *
 * @param replace whether something else that is there may be overwritten
 */
public record Step(Kind kind, FilePath from, FilePath to, boolean replace) {

  /** How it gets there. */
  public enum Kind {
    MOVE,
    COPY,
    LINK,
    SYMLINK,
    /** The content is there already, so only the tags go. */
    MERGE,
    /** As MERGE, and then the source is removed. */
    ABSORB;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public boolean removesSource() {
    return kind == Kind.MOVE || kind == Kind.ABSORB;
  }

  boolean createsTarget() {
    return kind != Kind.MERGE && kind != Kind.ABSORB;
  }
}
