package dev.tagd.field;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Machine;
import dev.tagd.testing.Sandbox;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real programs at work in a tree that a daemon keeps. */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class OneMachineField {
  private static final String GIT =
      "git() { command git -c user.name=test -c user.email=test@example.invalid \"$@\"; }\n";

  private final Site site = new Site();
  private final Sandbox box = site.box;

  @AfterEach
  void stop() {
    site.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"-aX --delete", "-aX --delete-after", "-r --delete"})
  void rsyncFromASourceWithoutTags(String options) {
    Machine.requires("rsync");
    box.write("../source/song", "a song");
    box.sh("rsync -aX ../source/ music").ok();
    box.write("copy", "a song");
    box.tagd("tag", "music/song", "keep", "v=5").ok();
    site.start("");
    box.sh("rsync " + options + " ../source/ music").ok();
    converge("music/song keep v=5", "copy keep v=5");
    assertThat(box.line("music/song")).containsExactly("keep", "v=5");
  }

  @Test
  void tarUnpacksAnOlderTreeOverTheTaggedOne() {
    box.tagged("d/a", "a text", "old", "draft");
    box.sh("touch -d yesterday d/.fstags; tar -cf ../old.tar d").ok();
    box.write("copy", "a text");
    box.tagd("tag", "d/a", "-draft", "new").ok();
    site.start("");
    box.sh("tar -xf ../old.tar").ok();
    converge("d/a new old", "copy new old");
  }

  @Test
  void gitSwitchesBetweenBranchesWithAndWithoutASidecar() {
    Machine.requires("git");
    box.tagged("mine", "the usual terms", "private");
    site.start("");
    box.sh(
            GIT
                + """
            git init -q -b main repo; cd repo; cp ../mine LICENSE; git add -A; git commit -qm one; git branch old
            echo LICENSE legal > .fstags; git add -A; git commit -qm two""")
        .ok();
    converge("mine legal private", "repo/LICENSE legal");
    box.sh(GIT + "cd repo; git checkout -q old").ok();
    converge("mine legal private", "repo/LICENSE legal");
    assertThat(
            box.sh(
                    GIT
                        + "cd repo; git status --porcelain; git checkout -q main; git status --porcelain")
                .ok()
                .out())
        .isEmpty();
    converge("mine legal private", "repo/LICENSE legal");
  }

  @Test
  void exiftoolSavesAndLeavesTheOriginal() {
    Machine.requires("exiftool");
    Sandbox.io(
        () ->
            ImageIO.write(
                new BufferedImage(8, 8, BufferedImage.TYPE_INT_RGB),
                "jpg",
                box.path("a.jpg").toFile()));
    box.tagd("tag", "a.jpg", "keep").ok();
    site.start("");
    box.sh("exiftool -Artist=first a.jpg").ok();
    converge("a.jpg keep", "a.jpg_original keep");
    box.sh("exiftool -overwrite_original -Artist=second a.jpg; cp a.jpg backup.jpg").ok();
    converge("a.jpg keep", "a.jpg_original keep", "backup.jpg keep");
  }

  @ParameterizedTest
  @ValueSource(strings = {"yes", "no"})
  void vimSavesAFileAndEditsItsLine(String backupcopy) {
    Machine.requires("vim");
    box.tagged("a.txt", "a text\n", "keep", "draft", "old");
    box.write("copy", "a text\n");
    site.start("");
    String vim =
        "vim -es -u NONE -i NONE -c 'set nocompatible writebackup backupcopy=" + backupcopy + "' ";
    box.sh(vim + "-c '/^a.txt/s/ draft//' -c wq .fstags").ok();
    converge("a.txt keep old", "copy keep old");
    box.sh(vim + "-c s/text/story/ -c wq a.txt").ok();
    converge("a.txt keep old", "copy keep old");
  }

  private void converge(String... tags) {
    Site.converge(List.of(site), tags);
    assertThat(box.doubts()).isEmpty();
  }
}
