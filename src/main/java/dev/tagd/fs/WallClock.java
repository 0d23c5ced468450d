package dev.tagd.fs;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The time, in microseconds since 1970. */
public final class WallClock {
  /** Lets a simulation give each of its machines a clock that is off, for the stamps on tags. */
  static final ThreadLocal<@Nullable Duration> SKEW = new InheritableThreadLocal<>();

  private static final AtomicLong LAST_TICK = new AtomicLong();

  private WallClock() {}

  public static long micros() {
    Instant now = Instant.now();
    return now.getEpochSecond() * 1_000_000 + now.getNano() / 1000;
  }

  /** The time, but always later than the last tick, so that ticks put events in order. */
  public static long tick() {
    return LAST_TICK.accumulateAndGet(micros(), (last, now) -> Math.max(last + 1, now));
  }

  public static Instant instant(long micros) {
    return Instant.EPOCH
        .plus(micros, ChronoUnit.MICROS)
        .plus(Objects.requireNonNullElse(SKEW.get(), Duration.ZERO));
  }

  public static long ago(Duration span) {
    return micros() - span.toMillis() * 1000;
  }
}
