package dev.tagd.engine;

import dev.tagd.fs.WallClock;
import dev.tagd.index.Journal;
import java.util.OptionalLong;

/**
 * Changes that have one cause and one time, and are undone together. They may span transactions.
 */
public final class Batch {
  private final Cause cause;
  private final long tick = WallClock.tick();
  private OptionalLong id = OptionalLong.empty();

  public Batch(Cause cause) {
    this.cause = cause;
  }

  /** For tagd's own upkeep. If that changes own tags, it is because it found an edit in a store. */
  public static Batch fromStores() {
    return new Batch(Cause.STORE);
  }

  public Cause cause() {
    return cause;
  }

  /** When it began, as a {@link WallClock#tick}. */
  public long tick() {
    return tick;
  }

  /** Its id in the journal. It gets one with its first change. */
  long idIn(Journal journal) {
    if (id.isEmpty()) {
      id = OptionalLong.of(journal.begin(cause.label()));
    }
    return id.getAsLong();
  }
}
