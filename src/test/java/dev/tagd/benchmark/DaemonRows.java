package dev.tagd.benchmark;

import dev.tagd.testing.Machine;
import dev.tagd.testing.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** The figures that need a running daemon. */
final class DaemonRows {
  private static final int SAMPLES = 40;
  private static final Duration IDLE = Duration.ofSeconds(60);

  private final Sandbox box;

  DaemonRows(Sandbox box) {
    this.box = box;
  }

  void run() {
    Corpus.SMALL.writeTo(box, "all");
    box.write("../tagd.toml", box.read("../tagd.toml") + "[reconcile]\nlocal = [\"hit\"]\n");
    box.sh("tagd scan; find all/a0/b0 -type f | tagd tag - hit").ok();
    commands("without a daemon");
    box.deleteIndex();
    Process daemon = idle("100,000 files");
    commands("through the daemon");
    latency("a written file is queryable");
    Sandbox.io(
        () -> {
          try (java.io.RandomAccessFile huge =
              new java.io.RandomAccessFile(box.path("huge").toFile(), "rw")) {
            huge.setLength(5L << 30);
            return huge;
          }
        });
    latency("the same while 5 GiB is hashed");
    box.delete("huge");
    box.tagd("sync").ok();
    double hashed = box.metric("tagd_hashed_bytes_total");
    double rename =
        Stopwatch.median(
            IntStream.range(0, 5)
                .mapToDouble(i -> rename(i == 0 ? "all" : "all" + i, "all" + (i + 1))));
    double tag =
        Stopwatch.medians(
            box, 5, () -> box.tagd("tag", "all5", "-everything").ok(), "tagd tag all5 everything")[
            0];
    Stopwatch.print(
        "folder of 100,000 files",
        "rename %.2f s, new tag %.2f s, %.0f bytes read",
        rename,
        tag,
        box.metric("tagd_hashed_bytes_total") - hashed);
    daemon.destroy();
  }

  /** Starts a daemon, lets it finish its scan, and watches it for one reconcile interval. */
  Process idle(String size) {
    Process daemon = box.spawnDaemon();
    box.tagd("reconcile").ok();

    double count = box.metric("tagd_reconcile_duration_seconds_count");
    double sum = box.metric("tagd_reconcile_duration_seconds_sum");
    LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(15));
    Duration cpu = daemon.info().totalCpuDuration().orElseThrow();
    long written = proc(daemon, "io", "write_bytes");
    double seconds = Stopwatch.once(() -> LockSupport.parkNanos(IDLE.toNanos()));
    Stopwatch.print(
        "idle daemon, " + size,
        "%d MiB resident, %.2f%% of a core, %d bytes written",
        proc(daemon, "status", "VmRSS") >> 10,
        daemon.info().totalCpuDuration().orElseThrow().minus(cpu).toMillis() / seconds / 10,
        proc(daemon, "io", "write_bytes") - written);
    Stopwatch.print(
        "scheduled reconcile, nothing changed, " + size,
        "%.0f ms",
        1000
            * (box.metric("tagd_reconcile_duration_seconds_sum") - sum)
            / (box.metric("tagd_reconcile_duration_seconds_count") - count));
    return daemon;
  }

  private void commands(String how) {
    String file = "all/a0/b0/c0/notes-3.txt";
    double[] times =
        Stopwatch.medians(
            box, 15, "tagd find hit", "tagd ls " + file, "tagd tag " + file + " n=$$");
    Stopwatch.print(
        "commands " + how,
        "find (%d hits) %.0f ms, ls %.0f ms, tag %.0f ms",
        box.lines("find", "hit").size(),
        1000 * times[0],
        1000 * times[1],
        1000 * times[2]);
  }

  /** Until its files are found at the new path, and all of them have been looked at again. */
  private double rename(String from, String to) {
    String metrics = box.status().text("metrics");
    return Stopwatch.once(
        () -> {
          box.move(from, to);
          Stopwatch.until(
              () ->
                  box.tagd("ls", "--json", to + "/a0/b0/c0/notes-3.txt").out().contains("sha256:"));
          Stopwatch.until(
              () ->
                  Sandbox.io(() -> Machine.get(metrics, "/metrics"))
                      .contains("\ntagd_queue_depth 0.0"));
        });
  }

  private void latency(String name) {
    double[] times = new double[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
      if (box.exists("huge") && box.tagd("ls", "--json", "huge").out().contains("sha256:")) {
        box.sh("touch huge").ok();
      }
      String file = "all/a1/b" + i % 20 + "/c0/new" + System.nanoTime();
      times[i] =
          Stopwatch.once(
              () -> {
                box.write(file, file);
                Stopwatch.until(() -> box.tagd("ls", "--json", file).out().contains("sha256:"));
              });
    }
    Arrays.sort(times);
    Stopwatch.print(
        name, "p95 %.0f ms, with a settle of 200 ms", 1000 * times[SAMPLES * 95 / 100 - 1]);
  }

  static long proc(Process process, String file, String field) {
    return Sandbox.io(() -> Files.readAllLines(Path.of("/proc/" + process.pid(), file))).stream()
        .filter(line -> line.startsWith(field + ":"))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }
}
