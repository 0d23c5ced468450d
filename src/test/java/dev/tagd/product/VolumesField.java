package dev.tagd.product;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Machine;
import dev.tagd.testing.Mode;
import dev.tagd.testing.Sandboxed;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Real ext4 and exFAT images that are plugged in, swapped and plugged in again. */
class VolumesField extends Sandboxed {
  /** Makes files that are too old for tagd to wait for exFAT's coarse clock. */
  private static final String PUT =
      "put() { mkdir -p \"$(dirname \"$1\")\"; echo \"$2\" >\"$1\"; touch -d \"${3:-2020-01-01 10:00}\" \"$1\"; }\n";

  @ParameterizedTest(name = "{0} at {1}, {2}")
  @CsvSource({
    "ext4, ../card, STOPPED",
    "exfat, ../card, RUNNING",
    "ext4, card, RUNNING",
    "exfat, card, STOPPED"
  })
  void eachOfTwoCardsAtOneMountPointKeepsItsOwnTags(String type, String at, Mode mode) {
    List.of("one", "two").forEach(card -> box.drives().format(card, type));
    box.drives().plugIn("two", type, at);
    sh(at, "put DCIM/P1.JPG 'a stranger' '2021-02-03 11:07'");
    box.drives().unplug(at);
    box.drives().plugIn("one", type, at);
    sh(
        at,
        "put DCIM/P1.JPG 'the bride!'; cp DCIM/P1.JPG $HOME/r/copy; tagd scan . $HOME/r; tagd tag DCIM/P1.JPG wedding draft; tagd reconcile");
    if (mode == Mode.RUNNING) {
      box.spawnDaemon();
    }
    box.drives().unplug(at);
    box.drives().plugIn("two", type, at);
    assertThat(
            sh(
                at,
                "tagd tag DCIM/P1.JPG other; tagd tag $HOME/r/copy -draft; tagd reconcile >&2; grep -v '^#tagd' DCIM/.fstags; tagd ls -o '{basename} {tags}'; tagd review"))
        .containsExactly("P1.JPG other", "P1.JPG other");
    assertThat(sh(".", "tagd find wedding"))
        .hasSize(2)
        .anyMatch(path -> path.matches(".*/card \\(away \\d+\\)/DCIM/P1.JPG"));
    box.drives().unplug(at);
    box.drives().plugIn("one", type, at);
    assertThat(sh(at, "tagd scan --json").get(0)).contains("\"hashed_files\":0");
    assertThat(
            sh(
                at,
                "tagd reconcile >&2; grep -v '^#tagd' DCIM/.fstags | cut -d' ' -f1,2; tagd ls -o '{basename} {tags}'; tagd review"))
        .containsExactly("P1.JPG wedding", "P1.JPG wedding");
    assertThat(sh(".", "tagd forget \"$(tagd find other | sed 's,/DCIM.*,,')\"; tagd find other"))
        .isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aRemountOfExfatChangesNoTagAndHashesNothing(Mode mode) {
    box.drives().format("stick", "exfat");
    box.drives().plugIn("stick", "exfat", "m");
    sh(
        "m",
        """
        put burst/1.raw one; put burst/2.raw two; put other/note 'a note' 2020-02-02; mkdir empty
        put burst/.fstags '1.raw keep
        2.raw reject'; put .fstags 'burst trip
        empty inbox'; tagd scan""");
    List<String> before =
        sh("m", "tagd ls --json; tagd ls -d --json empty; grep -hv '^#tagd' .fstags burst/.fstags");
    if (mode == Mode.RUNNING) {
      box.spawnDaemon();
    }
    box.drives().unplug("m");
    box.drives().plugIn("stick", "exfat", "m");
    assertThat(
            sh("m", "stat other/note empty burst/2.raw burst/1.raw >&2; tagd scan --json").get(0))
        .contains("\"hashed_files\":0");
    assertThat(
            sh(
                "m",
                "tagd reconcile; tagd review; tagd ls --json; tagd ls -d --json empty; grep -hv '^#tagd' .fstags burst/.fstags"))
        .isEqualTo(before);
  }

  @Test
  void whatWasDoneToAStickElsewhereIsFollowed() {
    box.drives().format("stick", "exfat");
    box.drives().plugIn("stick", "exfat", "m");
    sh(
        "m",
        """
        put d/1.raw one; put d/2.raw two; put d/edited text 2020-02-02; put d/same other 2020-03-03
        put d/.fstags '1.raw keep
        2.raw reject
        edited draft
        same x y'; tagd scan""");
    box.drives().unplug("m");
    box.drives().plugIn("stick", "exfat", "m");
    sh(
        "m",
        "mv d/2.raw d/a; mv d/1.raw d/b; put d/edited 'a new text' 2020-04-04; sed -i 's/ x y/ x/' d/.fstags");
    assertThat(sh("m", "tagd reconcile >&2; tagd review; tagd ls -o '{basename} {tags}'"))
        .containsExactly("a reject", "b keep", "edited draft", "same x");
    assertThat(
            sh(
                "m",
                "cd d; mv a t; mv b a; mv t b; tagd reconcile >&2; tagd ls -o '{basename} {tags}' a b"))
        .containsExactly("a keep", "b reject");
  }

  @Test
  void aDriveThatIsMountedBelowAWatchedRootIsWatched() {
    box.drives().format("disk", "ext4");
    box.drives().plugIn("disk", "ext4", "usb");
    box.drives().unplug("usb");
    box.spawnDaemon();
    for (String name : List.of("first", "again")) {
      box.drives().plugIn("disk", "ext4", "usb");
      box.tagd("sync");
      // The scans after a mount end at some time. Only a watch finds a file that comes later.
      for (int i = 0; i < 2; i++) {
        String file = "usb/" + name + i;
        Machine.eventually(() -> assertThat(box.metric("tagd_queue_depth")).isZero());
        sh(".", "echo " + file + " >" + file);
        Machine.eventually(() -> assertThat(box.indexed()).contains(file));
      }
      box.drives().unplug("usb");
    }
  }

  @Test
  void aDriveThatHangsStallsOnlyItself() {
    box.write("../disk/d/a", "on the share");
    box.write("local", "here");
    box.configure("[[root]]\npath = \"share\"");
    box.drives().mountFoldingView("../disk", "../share");
    String fuse = "$(pgrep -f 'folding-view[.]py " + box.at("../disk") + "')";
    box.spawnDaemon();
    sh(".", "tagd sync; kill -STOP " + fuse);
    try {
      Machine.eventually(() -> assertThat(box.metric("tagd_stalled_volumes")).isOne());
      assertThat(box.status().get("roots").list())
          .extracting(root -> root.text("state"))
          .containsExactly("watching", "stalled");
      assertThat(box.problems()).anyMatch(problem -> problem.contains("share does not answer"));
      box.write("new", "here");
      box.tagd("tag", "local", "x").ok();
      Machine.eventually(
          () -> assertThat(box.tagd("ls", "--json", "new").out()).contains("sha256:"));
      box.tagd("reconcile").fails(1, "does not answer");
      assertThat(box.own("new")).containsExactly("x");
      assertThat(box.lines("find", "file.name=a")).hasSize(1);
      box.write("../disk/d/.fstags", "a meanwhile\n");
    } finally {
      sh(".", "kill -CONT " + fuse);
    }
    Machine.eventually(
        () -> {
          assertThat(box.lines("find", "meanwhile")).hasSize(1);
          assertThat(box.problems()).isEmpty();
        });
    assertThat(box.metric("tagd_stalled_volumes")).isZero();
  }

  private List<String> sh(String folder, String script) {
    return box.sh(PUT + "cd " + folder + "\n" + script).ok().lines();
  }
}
