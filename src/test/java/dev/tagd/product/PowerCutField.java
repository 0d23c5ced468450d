package dev.tagd.product;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Machine;
import dev.tagd.testing.Node;
import dev.tagd.testing.RandomTags;
import dev.tagd.testing.Sandbox;
import dev.tagd.testing.Sandboxed;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * The tree and the state are on an ext4 image. The daemon is stopped at a random moment, and the
 * image is copied as it is, without what only the kernel's cache has. The next round starts on that
 * copy.
 */
class PowerCutField extends Sandboxed {
  private static final int ROUNDS = Integer.getInteger("tagd.cuts", 3);
  private static final int CONTENTS = 6;

  private final Random random = new Random(Integer.getInteger("tagd.seed", 1));

  /** Each as {@code content tag}: those that a content must have, and those that it may. */
  private final Set<String> acknowledged = new TreeSet<>();

  private final Set<String> unanswered = new TreeSet<>();
  private final Map<String, String> contentAt = new TreeMap<>();
  private int serial;

  @Test
  @Timeout(value = 2, unit = TimeUnit.HOURS)
  void noAcknowledgedTagIsLostAndNoSidecarIsTorn() {
    box.write(
        "../tagd.toml",
        "settle = \"30ms\"\n[metrics]\nlisten = \"off\"\n[reconcile]\nschedule = \"40ms\"\n[[root]]\npath = \"r/disk/tree\"\n");
    box.environment().put("TAGD_STATE", box.at("disk/state").text());
    box.drives().format("disk", "ext4");
    plugIn();
    box.sh(
            "cd disk; for i in $(seq 0 17); do mkdir -p tree/d$((i % 4)); echo content $((i % "
                + CONTENTS
                + ")) >tree/d$((i % 4))/f$i; done; sync -f .")
        .ok();
    check();
    for (int round = 0; round < ROUNDS; round++) {
      Process daemon = box.spawn("sh", Sandbox.LAUNCHER.toString(), "run");
      Machine.eventually(
          () -> assertThat(box.sh("tagd status --json").out()).contains("\"daemon\":true"));
      AtomicBoolean cut = new AtomicBoolean();
      // On a busy machine, no later command may be answered before the cut.
      tag(anyFile(), cut);
      CompletableFuture<Void> cutting =
          CompletableFuture.runAsync(
              () -> {
                cut.set(true);
                box.spawn(
                        "sh",
                        "-c",
                        "kill -STOP $0; while grep -L '^State:.*stopped' /proc/$0/task/*/status | grep -q .; do :; done; cp ../disk.img ../cut.img; kill -KILL $0",
                        Long.toString(daemon.pid()))
                    .onExit()
                    .join();
              },
              CompletableFuture.delayedExecutor(random.nextInt(300, 1500), TimeUnit.MILLISECONDS));
      while (!cut.get()) {
        work(cut);
      }
      cutting.join();
      daemon.onExit().join();
      box.drives().unplug("disk");
      box.move("../cut.img", "../disk.img");
      plugIn();
      check();
    }
    assertThat(acknowledged).isNotEmpty();
    box.sh("rm disk/state/index.db*").ok();
    check();
  }

  /** The kernel must not write of its own accord while the image is being copied. */
  private void plugIn() {
    box.drives().mount("disk", "mount -o loop,commit=600 ../disk.img");
  }

  private void work(AtomicBoolean cut) {
    String path = anyFile();
    if (random.nextInt(4) == 0) {
      String to = box.at("disk/tree/d" + random.nextInt(4) + "/m" + ++serial).text();
      box.sh("mv " + path + " " + to).ok();
      contentAt.put(to, contentAt.remove(path));
    } else {
      tag(path, cut);
    }
  }

  private String anyFile() {
    return RandomTags.pick(random, List.copyOf(contentAt.keySet()));
  }

  private void tag(String path, AtomicBoolean cut) {
    String tag = "t" + ++serial;
    boolean done = box.sh("tagd tag " + path + " " + tag).code() == 0 && !cut.get();
    (done ? acknowledged : unanswered).add(contentAt.get(path) + " " + tag);
  }

  private void check() {
    assertThat(
            box.sh(
                    "find disk/tree -name .fstags -exec sh -c 'test -s $0 && test -z \"$(tail -c1 $0)\" || echo $0' {} \\;")
                .ok()
                .out())
        .as("torn sidecars")
        .isEmpty();
    box.sh("tagd reconcile").ok();
    List<Node> files = box.sh("tagd ls --json disk/tree").ok().json();
    assertThat(files).hasSize(3 * CONTENTS);
    contentAt.clear();
    for (Node file : files) {
      String content = file.text("hash");
      List<String> tags =
          file.get("tags").list().stream().map(tag -> content + " " + tag.text("name")).toList();
      // The first copy shows how the unanswered edits ended, and the others must agree with it.
      tags.stream().filter(unanswered::contains).forEach(acknowledged::add);
      unanswered.removeIf(tag -> tag.startsWith(content));
      assertThat(tags)
          .as(file.text("path"))
          .containsExactlyInAnyOrderElementsOf(
              acknowledged.stream().filter(tag -> tag.startsWith(content)).toList());
      contentAt.put(file.text("path"), content);
    }
    assertThat(box.sh("tagd review").ok().out()).isEmpty();
  }
}
