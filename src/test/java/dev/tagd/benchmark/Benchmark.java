package dev.tagd.benchmark;

import dev.tagd.fs.Folders;
import dev.tagd.testing.Sandbox;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Measures what docs/performance.md shows. The argument is a regexp for the groups of rows to run.
 */
public final class Benchmark {
  private static final int RUNS = 3;

  private double smallScan;

  private Benchmark() {}

  public static void main(String[] args) {
    Benchmark benchmark = new Benchmark();
    Map<String, Consumer<Sandbox>> groups = new LinkedHashMap<>();
    groups.put("small", benchmark::small);
    groups.put("media", box -> firstScan(box, Corpus.MEDIA, "media"));
    groups.put("daemon", box -> new DaemonRows(box).run());
    groups.put("reconcile", Benchmark::reconcile);
    groups.put("ontology", Benchmark::ontology);
    groups.put(
        "flat",
        box ->
            benchmark.scale(
                box, new Corpus(100_000, 100_000, 200, 16 << 10), "100,000 files in one folder"));
    groups.put(
        "million",
        box -> {
          benchmark.scale(box, new Corpus(1_000_000, 50, 200, 16 << 10), "1,000,000 files");
          new DaemonRows(box).idle("1,000,000 files");
        });
    groups.forEach(
        (name, rows) -> {
          if (Pattern.compile(args[0]).matcher(name).find()) {
            try (Sandbox box = new Sandbox()) {
              box.write(
                  "../tagd.toml", "[metrics]\nlisten = \"127.0.0.1:0\"\n[[root]]\npath = \"r\"\n");
              box.sh("tagd --version").ok();
              rows.accept(box);
            }
          }
        });
  }

  private void small(Sandbox box) {
    double[] times = firstScan(box, Corpus.SMALL, "small");
    smallScan = times[0];
    double find = Stopwatch.median(box, RUNS, "find . -printf '%s %T@'");
    double rescan = Stopwatch.median(box, RUNS, "tagd scan");
    Stopwatch.print(
        "rescan, small",
        "%.2f s = %.1f x find (%.2f s), %s files hashed",
        rescan,
        rescan / find,
        find,
        box.sh("tagd scan --json").json().get(0).text("hashed_files"));
    box.write("../tagrc", Corpus.RULES);
    double ruled = Stopwatch.median(box, RUNS, box::deleteIndex, "tagd scan");
    Stopwatch.print(
        "first scan, small, with rules",
        "%.2f s = %.2f x hashdeep, %.1f x openssl",
        ruled,
        ruled / times[1],
        ruled / times[2]);
  }

  private static double[] firstScan(Sandbox box, Corpus corpus, String name) {
    corpus.writeTo(box, ".");
    double hashdeep = Stopwatch.median(box, RUNS, "hashdeep -c sha256 -j2 -r .");
    double floor =
        Stopwatch.median(
            box,
            RUNS,
            "find . -type f -print0 | xargs -0 -P2 -n"
                + Math.min(2000, corpus.files() / 20)
                + " openssl dgst -sha256");
    double tagd = Stopwatch.median(box, RUNS, box::deleteIndex, "tagd scan");
    Stopwatch.print(
        "first scan, " + name,
        "%.2f s = %.2f x hashdeep (%.2f s), %.1f x openssl (%.2f s)",
        tagd,
        tagd / hashdeep,
        hashdeep,
        tagd / floor,
        floor);
    return new double[] {tagd, hashdeep, floor};
  }

  private void scale(Sandbox box, Corpus corpus, String name) {
    corpus.writeTo(box, ".");
    double time =
        corpus.files() > Corpus.SMALL.files()
            ? Stopwatch.once(() -> box.sh("tagd scan").ok())
            : Stopwatch.median(box, RUNS, box::deleteIndex, "tagd scan");
    Stopwatch.print(
        "first scan, " + name,
        "%.2f s = %.2f x small's time per file, %d bytes of index per file",
        time,
        time / corpus.files() / (smallScan / Corpus.SMALL.files()),
        box.stamp("../state/index.db").size() / corpus.files());
  }

  private static void reconcile(Sandbox box) {
    merge(box, "20,000 groups with differing tags", 40_000, 20_000);

    merge(box, "one group of 10,000 copies", 10_000, 1);
    merge(box, "one group of 20,000 copies", 20_000, 1);
  }

  private static void merge(Sandbox box, String name, int files, int groups) {
    double time =
        Stopwatch.median(
            box,
            groups > 1 ? 3 : 1,
            () -> {
              Sandbox.io(() -> Folders.list(box.at("."))).forEach(box::delete);
              box.deleteIndex();
              for (int folder = 0; folder < files / 50; folder++) {
                int first = folder * 50;
                IntStream.range(first, first + 50)
                    .forEach(i -> box.write("d" + first + "/f" + i, "content " + i % groups));
                box.write(
                    "d" + first + "/.fstags",
                    IntStream.range(first, first + 50)
                        .mapToObj(i -> "f" + i + (i < files / 2 ? " left\n" : " right\n"))
                        .collect(Collectors.joining()));
              }
              box.sh("tagd scan; sync").ok();
            },
            "tagd reconcile");
    Stopwatch.print(
        "reconcile, " + name,
        "%.2f s, %d files have both tags",
        time,
        box.lines("find", "left", "right").size());
  }

  private static void ontology(Sandbox box) {
    List<String> operators = List.of("::", "::", "->", "~>");
    box.write(
        "big",
        IntStream.rangeClosed(1, 10_000)
            .mapToObj(i -> "t" + i + " " + operators.get(i % 4) + " t" + i / 3 + "\n")
            .collect(Collectors.joining()));
    Stopwatch.print(
        "ontology analyze, 10,000 rules",
        "%.2f s",
        Stopwatch.median(box, RUNS, "tagd ontology analyze --file big t9999"));
  }
}
