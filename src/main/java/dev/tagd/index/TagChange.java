package dev.tagd.index;

import dev.tagd.tag.Tag;
import java.util.List;

/**
 * What a person did to one tag of a copy since the copies were last merged. The result is what the
 * copy holds now.
 *
 * @param replaced the forms that the tag had before; none if it was added
 * @param madeAt when it was done, as near as is known
 * @param seenAt the tick at which tagd learned of it
 */
public record TagChange(List<Tag> replaced, long madeAt, long seenAt, Source source) {
  /** Where it was done. */
  public enum Source {
    COMMAND,
    STORE,
    /** Through tagd on another machine. It came here with its stamp. */
    SYNC
  }

  /** Whether it was done in a store, and not through this tagd. */
  public boolean outside() {
    return source != Source.COMMAND;
  }
}
