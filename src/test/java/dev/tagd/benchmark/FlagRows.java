package dev.tagd.benchmark;

import dev.tagd.testing.Sandbox;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/** What the launcher's flags gain: the same work with all of them, and with one kind left out. */
final class FlagRows {
  private static final String ALL = "";
  private static final String COLLECTOR = "UseSerialGC";
  private static final String THRESHOLDS = "Tier3";
  private static final String PROFILING = "C1Profile";
  private static final String DIGESTS_EARLY = "CompileThresholdScaling";
  private static final String HEAP = "Xms|Xmn|HeapFreeRatio|ShrinkHeap";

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
    String[] flags = {
      COLLECTOR, "UsePerfData", "TieredStopAtLevel", THRESHOLDS, "SharedArchive", "Relocation"
    };
    compare("find", 15, () -> time("tagd find t50"), flags);
    box.spawnDaemon();
    box.tagd("reconcile").ok();
    compare("find through the daemon", 41, () -> time("tagd find t50"), flags);
  }

  void scans() {
    DoubleSupplier firstScan =
        () -> {
          box.deleteIndex();
          return time("tagd scan");
        };
    Corpus.SMALL.writeTo(box, ".");
    compare("first scan, small", 5, firstScan, "Directives", THRESHOLDS, PROFILING, DIGESTS_EARLY);
    box.sh("rm -r ./*").ok();
    Corpus.MEDIA.writeTo(box, ".");
    compare("first scan, media", 7, firstScan, DIGESTS_EARLY);
  }

  /** A new daemon each time, so that it has yet to compile the work. */
  void busyDaemon() {
    new Corpus(20_000, 50, 20, 200).writeTaggedTo(box, ".");
    box.write("../tagd.toml", box.read("../tagd.toml") + "[reconcile]\nschedule = \"off\"\n");
    box.sh("tagd reconcile; find . -type f ! -name '.*' | sort >../files").ok();
    String files = box.read("../files");
    DoubleSupplier tagAndUndo =
        () -> {
          box.deleteIndex();
          box.sh("sync").ok();
          long start = System.nanoTime();
          Process daemon = box.spawnDaemon();
          box.tagd("sync").ok();
          box.tagdWith(files, false, "tag", "-", "bulk").ok();
          box.tagd("undo").ok();
          double seconds = (System.nanoTime() - start) / 1e9;
          stop(daemon);
          return seconds;
        };
    compare("a daemon scans, tags and undoes", 3, tagAndUndo, THRESHOLDS, PROFILING, HEAP);
  }

  void idleDaemon() {
    Corpus.SMALL.writeTo(box, ".");
    for (String flags : List.of(ALL, HEAP, "TrimNativeHeap", "SafepointInterval|AsyncDeflation")) {
      leaveOut(flags);
      box.deleteIndex();
      stop(new DaemonRows(box).idle(describe(flags)));
    }
  }

  /** The runs take turns, after one to warm the caches. */
  private void compare(String name, int runs, DoubleSupplier work, String... flags) {
    List<String> variants = Stream.concat(Stream.of(ALL), Stream.of(flags)).toList();
    double[][] times = new double[variants.size()][runs];
    work.getAsDouble();
    for (int run = 0; run < runs; run++) {
      for (int i = 0; i < variants.size(); i++) {
        leaveOut(variants.get(i));
        times[i][run] = work.getAsDouble();
      }
    }
    leaveOut(ALL);
    double withAll = Stopwatch.median(Arrays.stream(times[0]));
    for (int i = 0; i < variants.size(); i++) {
      double time = Stopwatch.median(Arrays.stream(times[i]));
      Stopwatch.print(
          name + ", " + describe(variants.get(i)), " %.3f s = %.2f x", time, time / withAll);
    }
  }

  private void leaveOut(String flags) {
    box.environment().put("WITHOUT", flags);
  }

  private static String describe(String flags) {
    return flags.equals(ALL) ? "all flags" : "without " + flags;
  }

  private double time(String command) {
    return Stopwatch.once(() -> box.sh(command + " >/dev/null").ok());
  }

  private static void stop(Process daemon) {
    daemon.destroy();
    daemon.onExit().join();
  }
}
