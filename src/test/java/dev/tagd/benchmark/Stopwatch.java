package dev.tagd.benchmark;

import dev.tagd.testing.Sandbox;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Times whole processes, and prints the figures. */
final class Stopwatch {
  private Stopwatch() {}

  /** The median of some runs of a shell command, in seconds, after one to warm the caches. */
  static double median(Sandbox box, int runs, Runnable prepare, String command) {
    double[] times = new double[runs + 1];
    for (int i = 0; i < times.length; i++) {
      prepare.run();
      times[i] = once(() -> box.sh(command + " >/dev/null").ok());
    }
    return Arrays.stream(times).skip(1).sorted().toArray()[runs / 2];
  }

  static double median(Sandbox box, int runs, String command) {
    return median(box, runs, () -> {}, command);
  }

  static double once(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }

  /** Polls often, for a figure that is the time until something is so. */
  static void until(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
    }
  }

  static void print(String what, String format, Object... figures) {
    System.out.println(
        String.format(Locale.ROOT, "%-56s", what) + String.format(Locale.ROOT, format, figures));
  }
}
