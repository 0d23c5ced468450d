package dev.tagd.product;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Sandboxed;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * A daemon sees many saves and renames of the same few files, and ends about as large as it began.
 * {@code -Dtagd.soak} says how many.
 */
@Timeout(value = 1, unit = TimeUnit.HOURS)
class SoakField extends Sandboxed {
  private static final int FILES = 100;

  /** Enough for each file to have as many earlier versions as are kept. */
  private static final int WARM_UP_ROUNDS = 12;

  private final List<String> names = new ArrayList<>();

  private record Size(long indexBytes, long heapBytes, long descriptors) {}

  @Test
  void theIndexTheHeapAndTheDescriptorsDoNotGrow() {
    for (int i = 0; i < FILES; i++) {
      names.add("d" + i % 5 + "/f" + i);
      box.write(names.get(i), "file " + i);
    }
    box.tagdWith(String.join("\n", names), false, "tag", "-", "keep", "v=1").ok();
    Process daemon = box.spawnDaemon();
    IntStream.range(0, WARM_UP_ROUNDS).forEach(this::change);
    Size before = sizeOf(daemon);
    IntStream.range(0, Integer.getInteger("tagd.soak", 2000) / FILES)
        .forEach(round -> change(WARM_UP_ROUNDS + round));
    Size after = sizeOf(daemon);
    System.out.println("soak: " + before + " -> " + after);
    assertThat(box.lines("find", "keep", "v=1")).containsExactlyInAnyOrderElementsOf(names);
    assertThat(box.doubts()).isEmpty();
    assertThat(after.indexBytes()).isLessThan(before.indexBytes() * 3 / 2);
    assertThat(after.heapBytes()).isLessThan(before.heapBytes() * 5 / 4);
    assertThat(after.descriptors()).isLessThanOrEqualTo(before.descriptors() + 4);
  }

  /** Saves or renames every file once, and has the daemon take that in. */
  private void change(int round) {
    for (int i = 0; i < FILES; i++) {
      if ((round + i) % 2 == 0) {
        box.write(".saving", "file " + i + " in round " + round);
        box.move(".saving", names.get(i));
      } else {
        String next = "d" + (i + round / 4) % 5 + "/f" + i + "-" + round;
        box.move(names.set(i, next), next);
      }
    }
    box.tagd("reconcile").ok();
  }

  private Size sizeOf(Process daemon) {
    List<String> classes =
        box.sh("$JAVA_HOME/bin/jcmd " + daemon.pid() + " GC.class_histogram").ok().lines();
    String total = classes.get(classes.size() - 1);
    return new Size(
        box.sql(
            "SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size"),
        Long.parseLong(total.substring(total.lastIndexOf(' ') + 1)),
        (long) box.metric("process_files_open_files"));
  }
}
