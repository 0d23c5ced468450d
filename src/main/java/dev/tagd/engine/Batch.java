package dev.tagd.engine;

import dev.tagd.fs.WallClock;
import dev.tagd.index.Journal;
import java.util.HashMap;
import java.util.Map;

/**
 * Changes that have one cause and one time, and are undone together. They may span transactions.
 */
public final class Batch {
  private final Cause cause;
  private final long tick = WallClock.tick();
  private final Map<Reason, Long> ids = new HashMap<>();

  /** A cause, and for the hub the machine. */
  record Reason(Cause cause, String machine) {}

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

  /**
   * Its id in the journal, which it gets with its first change. Changes that have another cause get
   * one of their own.
   */
  long idIn(Journal journal, Reason of) {
    // Another pass drops a batch of saves once each of its files has been saved again.
    if (of.cause() == Cause.SAVE) {
      ids.computeIfPresent(of, (same, id) -> journal.has(id) ? id : null);
    }
    return ids.computeIfAbsent(of, first -> journal.begin(of.cause().label(), of.machine()));
  }
}
