package dev.tagd.benchmark;

import dev.tagd.testing.Sandbox;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Times whole processes, and prints the figures. */
final class Stopwatch {
  private Stopwatch() {}

  /**
   * The median of each of some timings, after one run to warm the caches. They take turns, so that
   * a machine whose speed drifts is fair to all.
   */
  static double[] medians(int runs, List<DoubleSupplier> timings) {
    double[][] times = new double[timings.size()][runs + 1];
    for (int run = 0; run <= runs; run++) {
      for (int i = 0; i < timings.size(); i++) {
        times[i][run] = timings.get(i).getAsDouble();
      }
    }
    return Arrays.stream(times).mapToDouble(all -> median(Arrays.stream(all).skip(1))).toArray();
  }

  static double[] medians(Sandbox box, int runs, Runnable prepare, String... commands) {
    return medians(
        runs,
        Stream.of(commands)
            .<DoubleSupplier>map(
                command ->
                    () -> {
                      prepare.run();
                      return once(box, command);
                    })
            .toList());
  }

  static double[] medians(Sandbox box, int runs, String... commands) {
    return medians(box, runs, () -> {}, commands);
  }

  static double median(DoubleStream times) {
    double[] sorted = times.sorted().toArray();
    return sorted[sorted.length / 2];
  }

  /** The time of a shell command, in seconds. */
  static double once(Sandbox box, String command) {
    return once(() -> box.sh(command + " >/dev/null").ok());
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
