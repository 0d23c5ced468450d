package dev.tagd.decide;

import dev.tagd.state.SeenLine;
import dev.tagd.tag.TagList;
import org.jspecify.annotations.Nullable;

/**
 * What was decided about one file, besides the changes in its {@link FileState}.
 *
 * @param line how its line is to be remembered; null if that was not read
 * @param lacking the tags that a replaced sidecar lacks, for a doubt
 * @param displaced the tags of its predecessor that are on no file now, for a doubt
 */
public record Decision(
    Succession succession, @Nullable SeenLine line, TagList lacking, TagList displaced) {

  /** Whose history the file takes over. */
  public enum Succession {
    NONE,
    /** Its predecessor's, as it is a new version of that. */
    SAVED,
    /** Its source's, as that has moved here by being copied. */
    MOVED,
    /** Not even its own: it is another file, which the file system could not tell. */
    ANOTHER;

    boolean takesOver() {
      return this == SAVED || this == MOVED;
    }
  }
}
