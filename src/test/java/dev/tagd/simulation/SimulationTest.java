package dev.tagd.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Sandbox;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Random sequences of what people do to files, against what they mean by it. */
class SimulationTest {
  private static final int SEQUENCES = Integer.getInteger("tagd.sequences", 60);
  private static final int FIRST_SEED = Integer.getInteger("tagd.seed", 1);
  private static final int SEQUENCES_PER_REPORT = 500;

  @Test
  @org.junit.jupiter.api.Timeout(value = 1, unit = TimeUnit.DAYS)
  void tagsAlwaysEndUpWhereThePersonMeantThem() throws Exception {
    try (Sandbox box = new Sandbox()) {
      box.requireAttributes();
    }
    // A sequence mostly waits for the disk and the clock's tick, so several run at once.
    ExecutorService threads = Executors.newFixedThreadPool(6);
    try {
      List<Future<?>> runs =
          IntStream.range(FIRST_SEED, FIRST_SEED + SEQUENCES)
              .<Future<?>>mapToObj(seed -> threads.submit(() -> run(seed)))
              .toList();
      List<String> failures = new ArrayList<>();
      int done = 0;
      // A long run reports as it goes, so one that is stopped can go on from a later seed.
      for (Future<?> run : runs) {
        int seed = FIRST_SEED + done++;
        try {
          run.get();
        } catch (ExecutionException e) {
          failures.add("seed " + seed + ": " + e.getCause());
          System.err.println("Seed " + seed + " failed.");
          e.getCause().printStackTrace();
        }
        if (done % SEQUENCES_PER_REPORT == 0) {
          System.err.printf("Seeds %d to %d: %d failed.%n", FIRST_SEED, seed, failures.size());
        }
      }
      assertThat(failures).isEmpty();
    } finally {
      threads.shutdown();
    }
  }

  private static void run(int seed) {
    try (Sandbox box = new Sandbox()) {
      if (seed % 5 != 0) {
        new OneTree(box, seed).run();
        return;
      }
      try (Sandbox other = new Sandbox()) {
        new TwoTrees(box, other, seed).run();
      }
    }
  }
}
