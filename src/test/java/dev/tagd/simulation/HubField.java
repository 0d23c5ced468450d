package dev.tagd.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Postgres;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Random sequences of tagging and of faults, on machines that share a real hub. */
class HubField {
  private static final int SEQUENCES = Integer.getInteger("tagd.sequences", 30);
  private static final int FIRST_SEED = Integer.getInteger("tagd.seed", 1);
  private static final int SERVERS = 3;

  private final AtomicInteger next = new AtomicInteger(FIRST_SEED);

  @Test
  @Timeout(value = 6, unit = TimeUnit.HOURS)
  void noTagIsLostOrInvented() {
    List<CompletableFuture<List<String>>> runs =
        IntStream.range(0, SERVERS)
            .mapToObj(
                server ->
                    CompletableFuture.supplyAsync(this::failures, work -> new Thread(work).start()))
            .toList();
    assertThat(runs.stream().flatMap(run -> run.join().stream())).isEmpty();
  }

  /** A sequence may kill its server, so each thread has its own. */
  private List<String> failures() {
    List<String> failures = new ArrayList<>();
    try (Postgres postgres = Postgres.quick()) {
      String database = postgres.newDatabase();
      for (int seed = next.getAndIncrement();
          seed < FIRST_SEED + SEQUENCES;
          seed = next.getAndIncrement()) {
        if (seed % 100 == 0) {
          System.out.println("at seed " + seed);
        }
        postgres.sql(database, "DROP SCHEMA IF EXISTS tagd CASCADE");
        FiveMachines sequence = new FiveMachines(postgres, database, seed);
        try (sequence) {
          sequence.run();
        } catch (AssertionError | RuntimeException e) {
          failures.add("seed " + seed + ": " + e.getMessage());
          System.out.println("seed " + seed + " failed: " + e + "\n" + sequence.story());
        }
      }
    }
    return failures;
  }
}
