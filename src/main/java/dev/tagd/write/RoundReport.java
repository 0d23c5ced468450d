package dev.tagd.write;

import dev.tagd.fs.FilePath;
import java.util.HashSet;
import java.util.Set;

/** What a round of writes left undone. */
final class RoundReport {
  private final boolean lastRound;
  private final Set<FilePath> stale = new HashSet<>();
  private final Set<FilePath> again = new HashSet<>();
  private boolean heldBack;

  RoundReport(boolean lastRound) {
    this.lastRound = lastRound;
  }

  /** The paths that must be scanned first. */
  Set<FilePath> stale() {
    return stale;
  }

  /** The folders that another round could get further with. */
  Set<FilePath> again() {
    return again;
  }

  boolean heldBack() {
    return heldBack;
  }

  boolean isLastRound() {
    return lastRound;
  }

  void noteHeldBack() {
    heldBack = true;
  }
}
