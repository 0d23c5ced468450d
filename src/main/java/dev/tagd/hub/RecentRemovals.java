package dev.tagd.hub;

import dev.tagd.fs.WallClock;
import java.time.Duration;

/** A mass removal may come in many small pieces, which the brake counts together for a minute. */
final class RecentRemovals {
  private static final Duration SPAN = Duration.ofMinutes(1);

  private long files;
  private long since;

  long files() {
    return since > WallClock.ago(SPAN) ? files : 0;
  }

  void add(long more) {
    long before = files();
    since = before == 0 ? WallClock.micros() : since;
    files = before + more;
  }
}
