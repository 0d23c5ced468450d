package dev.tagd.scan;

import dev.tagd.fs.WallClock;
import dev.tagd.index.Journal;

/** Work that has one cause and one moment, over any number of transactions. */
public final class Batch {
  private final Cause cause;
  private final long tick = WallClock.tick();
  private long id;

  public Batch(Cause cause) {
    this.cause = cause;
  }

  public Cause cause() {
    return cause;
  }

  public long tick() {
    return tick;
  }

  /** Its id in the journal, which it enters with its first change. */
  long idIn(Journal journal) {
    id = id == 0 ? journal.begin(cause.label()) : id;
    return id;
  }
}
