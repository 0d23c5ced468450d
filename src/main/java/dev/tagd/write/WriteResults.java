package dev.tagd.write;

import dev.tagd.engine.Transaction;
import dev.tagd.fs.AtomicFile;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.Reasons;
import dev.tagd.fs.WallClock;
import dev.tagd.index.PendingWrites;
import dev.tagd.index.Place;
import dev.tagd.index.Problem;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Which of the writes in one folder failed or must wait. All others are done. */
final class WriteResults {
  private static final Duration LONGEST_BACK_OFF = Duration.ofMinutes(5);

  private final Transaction transaction;
  private final RoundReport report;
  private final Set<Place> failed = new HashSet<>();
  private final Set<Place> unfinished = new HashSet<>();

  WriteResults(Transaction transaction, RoundReport report) {
    this.transaction = transaction;
    this.report = report;
  }

  boolean isPostponed(Place place) {
    return unfinished.contains(place);
  }

  /** The write stays in the queue. */
  void postpone(Place place) {
    unfinished.add(place);
  }

  /** As {@link #postpone}, for a write that another round may get done. */
  void tryAgain(Place place) {
    unfinished.add(place);
    report.again().add(place.folderPath());
  }

  /** One problem, such as with the sidecar, stops several writes. */
  void failAll(Collection<Place> places, FilePath cause, String message) {
    failed.addAll(places);
    transaction.report(cause, Problem.Kind.WRITE, message);
  }

  /** The place has changed on disk, and must be scanned before it is written. */
  void stale(Place place) {
    tryAgain(place);
    report.stale().add(place.path());

    if (report.isLastRound()) {
      fail(
          place,
          Reasons.cannot("write the tags of", place.path(), new AtomicFile.ChangedException()));
    }
  }

  void fail(Place place, String message) {
    failed.add(place);
    transaction.report(place.path(), Problem.Kind.WRITE, message);
  }

  /** Takes a write off the queue if it is done, or makes it back off if it failed. */
  void conclude(PendingWrites.Write write) {
    if (failed.contains(write.place())) {
      long seconds = Math.min(1L << Math.min(write.attempts(), 20), LONGEST_BACK_OFF.toSeconds());
      transaction
          .index()
          .pending()
          .retryAt(write.place(), WallClock.micros() + TimeUnit.SECONDS.toMicros(seconds));
    } else if (!unfinished.contains(write.place())) {
      transaction.index().pending().remove(write.place());
      transaction.index().problems().clear(write.place().path(), Problem.Kind.WRITE);
    }
  }
}
