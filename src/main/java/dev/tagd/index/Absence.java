package dev.tagd.index;

import java.util.OptionalLong;

/**
 * What is remembered of a file being missing.
 *
 * @param since the tick at which it was missed
 * @param holdsPlace whether a new file at its path would take its tags
 * @param replacedIn the scan pass that found such a file, and has yet to decide
 * @param heir the entry that took over its tags
 */
public record Absence(long since, boolean holdsPlace, OptionalLong replacedIn, OptionalLong heir) {
  /** That of a file which has just gone. */
  public static Absence since(long tick) {
    return new Absence(tick, true, OptionalLong.empty(), OptionalLong.empty());
  }

  /** A new file at its path no longer takes its tags. */
  public Absence released() {
    return new Absence(since, false, OptionalLong.empty(), heir);
  }

  /** The file that replaced it has gone too, so it waits for another. */
  public Absence notReplaced() {
    return new Absence(since, true, OptionalLong.empty(), heir);
  }

  public Absence withoutHeir() {
    return new Absence(since, holdsPlace, replacedIn, OptionalLong.empty());
  }

  public Absence withHeir(long newHeir) {
    return new Absence(since, holdsPlace, replacedIn, OptionalLong.of(newHeir));
  }
}
