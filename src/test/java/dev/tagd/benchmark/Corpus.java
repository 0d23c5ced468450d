package dev.tagd.benchmark;

import dev.tagd.tag.Json;
import dev.tagd.testing.Sandbox;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/** A seeded tree in which one file in five is a copy of an earlier one, under another name. */
record Corpus(int files, int perFolder, int leastSize, int mostSize) {
  static final Corpus SMALL = new Corpus(100_000, 50, 200, 16 << 10);
  static final Corpus MEDIA = new Corpus(600, 20, 512 << 10, 8 << 20);

  /** Three rules in the lines dialect, each of which matches a quarter of the names. */
  static final String RULES =
      "/--s(?P<season>\\d+)e(?P<episode>\\d+)--/\n/^IMG_(?P<year>\\d{4})-(?P<month>\\d\\d)/\n/^invoice (?P<day>[\\d-]+) no (?P<number>\\d+)/\n";

  void writeTo(Sandbox box, String top) {
    write(box, top, false);
  }

  /**
   * Each file gets four of 2,000 tags, the nth of which is drawn about 1/n as often as the first.
   * One in four has a rating too. Copies agree.
   */
  void writeTaggedTo(Sandbox box, String top) {
    write(box, top, true);
  }

  private void write(Sandbox box, String top, boolean tagged) {
    StringBuilder sidecar = new StringBuilder();
    Random random = new Random(1);
    List<Integer> originals = new ArrayList<>();
    for (int i = 0; i < files; i++) {
      int seed = i % 5 == 4 ? originals.get(random.nextInt(originals.size())) : i;
      if (seed == i) {
        originals.add(i);
      }
      SplittableRandom content = new SplittableRandom(seed);
      byte[] bytes =
          new byte[leastSize + (int) ((mostSize - leastSize) * Math.pow(content.nextDouble(), 2))];
      content.nextBytes(bytes);
      int folder = i / perFolder;
      String path = top + "/a" + folder / 400 + "/b" + folder / 20 % 20 + "/c" + folder % 20 + "/";
      String name = name(i, random);
      box.write(path + name, bytes);
      if (tagged) {
        sidecar.append(Json.quote(name)).append(tags(content)).append('\n');
      }
      if (tagged && ((i + 1) % perFolder == 0 || i + 1 == files)) {
        box.write(path + ".fstags", sidecar.toString());
        sidecar.setLength(0);
      }
    }
    box.sh("sync").ok();
  }

  private static String name(int i, Random random) {
    LocalDate day = LocalDate.of(2010, 1, 1).plusDays(random.nextInt(5800));
    return switch (i % 4) {
      case 0 ->
          "show-"
              + i
              + "--s0"
              + (1 + random.nextInt(8))
              + "e"
              + (10 + random.nextInt(15))
              + "--title.mp4";
      case 1 -> "IMG_" + day + "_" + i + ".jpg";
      case 2 -> "invoice " + day + " no " + i + ".pdf";
      default -> "notes-" + i + ".txt";
    };
  }

  private static String tags(SplittableRandom random) {
    return random
            .doubles()
            .mapToObj(x -> " t" + (int) Math.pow(2001, x))
            .distinct()
            .limit(4)
            .collect(Collectors.joining())
        + (random.nextInt(4) == 0 ? " rating=" + random.nextInt(1, 6) : "");
  }
}
