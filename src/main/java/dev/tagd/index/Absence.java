package dev.tagd.index;

/**
 * What is remembered of an entry being missing. Zero stands for none.
 *
 * @param holdsPlace whether a new file at its path would take its tags
 * @param replacedIn the scan pass that found such a file, and has yet to decide
 * @param heir the entry that took over its tags
 */
public record Absence(long since, boolean holdsPlace, long replacedIn, long heir) {
  public static final Absence NONE = new Absence(0, false, 0, 0);

  public Absence released() {
    return new Absence(since, false, 0, heir);
  }

  public Absence withHeir(long newHeir) {
    return new Absence(since, holdsPlace, replacedIn, newHeir);
  }
}
