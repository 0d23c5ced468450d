package dev.tagd.benchmark;

import dev.tagd.testing.Sandbox;
import dev.tagd.web.Served;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the launcher's flags gain: the same work with all of them, and with one kind left out. */
final class FlagRows {
  private static final String ALL = "";
  private static final String COLLECTOR = "UseSerialGC";
  private static final String COUNTERS = "UsePerfData";
  private static final String HEAP = "Xms|Xmn|HeapFreeRatio|ShrinkHeap";

  /** The resident KiB of the largest process that the benchmark has started. */
  private static final String LARGEST_SIBLING = "ps -o rss= --ppid $PPID | sort -n | tail -1";

  /** A Java that drops the flags that match $WITHOUT, and fails if there are none. */
  private static final String JAVA =
      """
      #!/bin/bash
      kept=()
      for word; do
        [[ $WITHOUT && $word == -X* && $word =~ $WITHOUT ]] || kept+=("$word")
      done
      if [[ $WITHOUT ]] && ((${#kept[@]} == $#)); then
        echo "no flag matches $WITHOUT" >&2
        exit 2
      fi
      exec "$JAVA_HOME/bin/java" "${kept[@]}"
      """;

  private final Sandbox box;

  FlagRows(Sandbox box) {
    this.box = box;
    box.write("../jvm/bin/java", JAVA);
    box.sh("chmod +x ../jvm/bin/java; cp \"$JAVA_HOME/release\" ../jvm").ok();
    box.environment().put("TAGD_SERVICE_JAVA", box.at("../jvm/bin/java").text());
  }

  void shortCommands() {
    new Corpus(10_000, 50, 20, 200).writeTaggedTo(box, ".");
    box.sh("tagd scan").ok();
    String[] flags = {COLLECTOR, COUNTERS, "TieredStopAtLevel", "SharedArchive", "Relocation"};
    compare("find", 15, () -> Stopwatch.once(box, "tagd find t50"), flags);
    box.spawnDaemon();
    box.tagd("reconcile").ok();
    compare("find through the daemon", 41, () -> Stopwatch.once(box, "tagd find t50"), flags);
  }

  void scan() {
    Corpus.SMALL.writeTo(box, ".");
    DoubleSupplier firstScan =
        () -> {
          box.deleteIndex();
          return Stopwatch.once(box, "tagd scan");
        };
    compare("first scan, small", 5, firstScan, "Directives");
  }

  /** One run each. */
  void memory() {
    Corpus.SMALL.writeTo(box, ".");
    for (String flags : List.of(ALL, COLLECTOR, COUNTERS, HEAP, "TrimNativeHeap")) {
      leaveOut(flags);
      box.deleteIndex();
      Process daemon = new DaemonRows(box).idle(describe(flags));
      daemon.destroy();
      daemon.onExit().join();
    }
    for (String flags : List.of(ALL, HEAP)) {
      leaveOut(flags);
      try (Served page = Served.byProcess(box)) {
        IntStream.range(0, 100).forEach(i -> page.html("/?page=" + (i + 1)));
        Stopwatch.print(
            "after 100 pages, " + describe(flags),
            "%d MiB resident",
            Long.parseLong(box.sh(LARGEST_SIBLING).ok().out().strip()) >> 10);
      }
    }
  }

  private void compare(String name, int runs, DoubleSupplier work, String... flags) {
    List<String> variants = Stream.concat(Stream.of(ALL), Stream.of(flags)).toList();
    double[] times =
        Stopwatch.medians(runs, variants.stream().map(some -> without(some, work)).toList());
    leaveOut(ALL);
    for (int i = 0; i < variants.size(); i++) {
      Stopwatch.print(
          name + ", " + describe(variants.get(i)),
          " %.3f s = %.2f x",
          times[i],
          times[i] / times[0]);
    }
  }

  private DoubleSupplier without(String flags, DoubleSupplier work) {
    return () -> {
      leaveOut(flags);
      return work.getAsDouble();
    };
  }

  private void leaveOut(String flags) {
    box.environment().put("WITHOUT", flags);
  }

  private static String describe(String flags) {
    return flags.equals(ALL) ? "all flags" : "without " + flags;
  }
}
