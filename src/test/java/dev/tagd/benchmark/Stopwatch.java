package dev.tagd.benchmark;

import dev.tagd.testing.Sandbox;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.DoubleStream;

/** Times whole processes, and prints the figures. */
final class Stopwatch {
  private Stopwatch() {}

  /**
   * The median time of each of some shell commands, in seconds, after one run to warm the caches.
   * They take turns, so that a machine whose speed drifts is fair to all.
   */
  static double[] medians(Sandbox box, int runs, Runnable prepare, String... commands) {
    double[][] times = new double[commands.length][runs + 1];
    for (int run = 0; run <= runs; run++) {
      for (int i = 0; i < commands.length; i++) {
        String command = commands[i];
        prepare.run();
        times[i][run] = once(() -> box.sh(command + " >/dev/null").ok());
      }
    }
    return Arrays.stream(times).mapToDouble(all -> median(Arrays.stream(all).skip(1))).toArray();
  }

  static double[] medians(Sandbox box, int runs, String... commands) {
    return medians(box, runs, () -> {}, commands);
  }

  static double median(DoubleStream times) {
    double[] sorted = times.sorted().toArray();
    return sorted[sorted.length / 2];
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
