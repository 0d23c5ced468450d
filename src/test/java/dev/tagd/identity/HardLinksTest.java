package dev.tagd.identity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Sandboxed;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** The names of one file share its attributes and its identity, but each has its own tags. */
class HardLinksTest extends Sandboxed {
  @Test
  void writingThroughOneNameTakesNoTagOffAnotherThatWasNotScannedLately() throws IOException {
    box.requireAttributes();
    box.write("a/f", "1");
    box.mkdir("b");
    Files.createLink(box.path("b/f"), box.path("a/f"));
    box.tagd("reconcile").ok();
    box.tagd("tag", "a/f", "first").ok();
    box.stamp("a/f").awaitTick();
    Files.createLink(box.path("../moves-the-ctime"), box.path("a/f"));
    box.tagd("tag", "b/f", "second").ok();
    box.tagd("reconcile").ok();
    assertThat(box.own("a/f")).containsExactlyInAnyOrder("first", "second");
    assertThat(box.own("b/f")).containsExactlyInAnyOrder("first", "second");
  }

  @Test
  void aNameThatTradesPlacesWithAFileGivesItNoTagsThoughItsFolderIsRenamed() throws IOException {
    box.tagged("a/f", "other", "theirs");
    box.tagged("m/f", "linked", "mine");
    Files.createLink(box.path("m/link"), box.path("m/f"));
    box.tagd("reconcile").ok();
    box.move("m/f", "parked");
    box.move("a/f", "m/f");
    box.move("parked", "a/f");
    box.move("m", "z/m");
    box.tagd("reconcile").ok();
    assertThat(box.own("a/f")).containsExactly("mine");
    assertThat(box.own("z/m/link")).containsExactly("mine");
    assertThat(box.own("z/m/f")).containsExactly("theirs");
  }

  @Test
  void aLinkThatTradesPlacesIsNotTakenForOneThatWasDeletedEarlier() {
    box.tagged("gone", "linked", "mine");
    box.tagged("other", "another file", "theirs");
    box.sh("ln gone link").ok();
    box.tagd("reconcile").ok();
    box.delete("gone");
    box.tagd("scan").ok();
    box.sh("mv link t; mv other link; mv t other").ok();
    box.tagd("reconcile").ok();
    assertThat(box.lines("ls")).containsExactly("link  theirs", "other  mine");
    assertThat(box.doubts()).isEmpty();
  }
}
