package dev.tagd.fs;

import java.time.Duration;
import java.util.function.Supplier;

/** Sets the clock by which tags are stamped, for this thread and those that it starts. */
public final class SkewedClock {
  private SkewedClock() {}

  public static <T> T during(Duration skew, Supplier<T> work) {
    WallClock.SKEW.set(skew);
    try {
      return work.get();
    } finally {
      WallClock.SKEW.remove();
    }
  }
}
