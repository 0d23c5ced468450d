package dev.tagd.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tagd.testing.Sandboxed;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mv m/first m/f; echo new > m/first",
        "mv m/second m/f; rm m/first",
        "mv m/second m/f; echo new > new; mv new m/first"
      })
  void aLinkThatTradesPlacesAsItsFolderIsRenamedIsNotTakenForAFormerName(String earlier) {
    box.tagged("a/f", "other", "theirs");
    box.tagged("m/first", "linked", "mine");
    box.sh("ln m/first a/link; ln m/first m/second").ok();
    box.tagd("reconcile").ok();
    box.sh(earlier).ok();
    box.tagd("reconcile").ok();
    box.sh("mv m/f t; mv a/f m/f; mv t a/f; mkdir z; mv m z").ok();
    box.tagd("reconcile").ok();
    assertThat(box.own("a/f")).containsExactly("mine");
    assertThat(box.own("z/m/f")).containsExactly("theirs");
    assertThat(box.doubts()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a/link", "z/m/link", "../outside"})
  void aLinkThatTradesPlacesTakesNoTagsThoughAScanSeesItBeforeTheRenamedFolder(String link) {
    box.tagged("a/g", "other", "theirs");
    box.tagged("z/m/f", "linked", "mine");
    box.sh("ln z/m/f " + link).ok();
    box.tagd("reconcile").ok();
    box.sh("mv z/m/f t; mv a/g z/m/f; mv t a/g; mv z/m z/n").ok();
    box.tagd("scan", "a").ok();
    box.tagd("reconcile").ok();
    assertThat(box.own("a/g")).containsExactly("mine");
    assertThat(box.own("z/n/f")).containsExactly("theirs");
    assertThat(box.doubts()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"f_original", "f.bak"})
  void aNewLinkToAFileThatWasSetAsideBringsNoRemovedTagBack(String aside) {
    box.tagged("f", "first version", "draft");
    box.write("copy", "first version");
    box.tagd("reconcile").ok();
    box.sh("mv f " + aside + "; echo second version > f").ok();
    box.tagd("reconcile").ok();
    box.tagd("tag", "copy", "-draft").ok();
    box.sh("ln " + aside + " link").ok();
    box.tagd("reconcile").ok();
    assertThat(box.own("copy")).isEmpty();
    assertThat(box.own("link")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"ln f link", "mv ../away link"})
  void whatChangedInTheAttributesWhileALinkWasGoneIsNoNewEdit(String back) {
    box.tagged("f", "content", "wanted");
    box.sh("cp f copy; ln f link").ok();
    box.tagd("reconcile").ok();
    box.move("link", "../away");
    box.tagd("tag", "f", "-wanted", "draft").ok();
    box.tagd("reconcile").ok();
    box.tagd("tag", "copy", "wanted", "-draft").ok();
    box.sh(back).ok();
    box.tagd("reconcile").ok();
    assertThat(box.lines("ls")).containsExactly("copy  wanted", "f  wanted", "link  wanted");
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

  @Test
  void aLinkThatTradesPlacesIsNotTakenForADeletedOneThatHadItsNewPath() {
    box.tagged("a/link", "linked", "mine");
    box.sh("mkdir b; ln a/link b/f").ok();
    box.tagd("reconcile").ok();
    box.delete("b/f");
    box.tagd("reconcile").ok();
    box.tagged("b/f", "another file", "theirs");
    box.sh("mv a/link t; mv b/f a/link; mv t b/f").ok();
    box.tagd("reconcile").ok();
    assertThat(box.own("a/link")).containsExactly("theirs");
    assertThat(box.own("b/f")).containsExactly("mine");
    assertThat(box.doubts()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"b/gone, false", "b/gone, true", "c/gone, false", "c/gone, true"})
  void aLinkKeepsItsOwnTagsWhenItTakesTheNameOfADeletedOne(String to, boolean scannedOnTheWay) {
    linkWithOwnIds("a/link", "b/gone");
    box.delete("b/gone");
    box.tagd("reconcile").ok();
    box.move("a/link", "../on-the-way");
    if (scannedOnTheWay) {
      box.tagd("scan").ok();
    }
    box.move("../on-the-way", to);
    box.tagd("reconcile").ok();
    assertThat(box.own(to)).containsExactly("uuid=1");
  }

  @Test
  void aLinkThatComesBackFromTheTrashIsNotTakenForAnotherThatIsStillThere() {
    linkWithOwnIds("a/first", "b/second");
    box.move("a/first", "../trash/first");
    box.tagd("reconcile").ok();
    box.move("b/second", "../trash/second");
    box.move("../trash/first", "a/first");
    box.tagd("reconcile").ok();
    assertThat(box.own("a/first")).containsExactly("uuid=1");
  }

  @Test
  void aLinkThatComesBackWithItsFolderIsNotTakenForAnotherThatWasJustDeleted() {
    linkWithOwnIds("a/first", "b/second");
    box.move("a", "../trash/a");
    box.tagd("reconcile").ok();
    box.delete("b/second");
    box.move("../trash/a", "a");
    box.tagd("reconcile").ok();
    assertThat(box.own("a/first")).containsExactly("uuid=1");
    assertThat(box.status().number("conflicts")).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "backup, sed -i s/my/our/ docs/f",
    "snapshot, sed -i s/my/our/ docs/f",
    "snapshot, mv docs/f docs/f~; echo our text > docs/f; rm docs/f~",
    "snapshot, cp -al docs later; sed -i s/my/our/ docs/f"
  })
  void aFileThatIsSavedAfterItsFolderWasLinkedKeepsItsTags(String snapshot, String save) {
    box.tagged("docs/f", "my text", "keep");
    box.tagd("reconcile").ok();
    box.sh("cp -al docs " + snapshot + "; " + save).ok();
    box.tagd("reconcile").ok();
    assertThat(box.line("docs/f")).containsExactly("keep");
    assertThat(box.line(snapshot + "/f")).containsExactly("keep");
    assertThat(box.doubts()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"backup", "snapshot"})
  void aSavedFileKeepsItsTagsThoughItsSidecarWasWrittenSinceTheFolderWasLinked(String snapshot) {
    box.tagged("docs/f", "my text", "keep");
    box.write("docs/other", "other text");
    box.tagd("reconcile").ok();
    assumeTrue(box.stamp("docs/.fstags").hasBirth(), "needs birth times");
    box.stamp("docs/.fstags").awaitTick();
    box.sh("cp -al docs " + snapshot).ok();
    box.tagd("tag", "docs/other", "new").ok();
    box.sh("sed -i s/my/our/ docs/f").ok();
    box.tagd("reconcile").ok();
    assertThat(box.line("docs/f")).containsExactly("keep");
    assertThat(box.line(snapshot + "/f")).containsExactly("keep");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mkdir new; mv docs/f docs/.fstags new",
        "mkdir new; cp docs/.fstags new; mv docs/f new",
        "cp -al other new; mv docs/f new",
        "mv docs new; cp -al new docs; rm docs/f docs/.fstags; echo > docs/.fstags"
      })
  void aMoveToAFolderThatIsNoSnapshotOfTheOldOneIsNoSave(String move) {
    box.tagged("docs/f", "my text", "keep");
    box.tagged("other/g", "other text", "theirs");
    box.tagd("reconcile").ok();
    box.stamp("other/.fstags").awaitTick();
    box.sh(move + "; echo unrelated > docs/f").ok();
    box.tagd("reconcile").ok();
    assertThat(box.own("docs/f")).isEmpty();
    assertThat(box.own("new/f")).containsExactly("keep");
  }

  @ParameterizedTest
  @ValueSource(strings = {"backup", "snapshot"})
  void aFileThatIsRenamedAfterItsFolderWasLinkedKeepsItsHistory(String snapshot) {
    box.configure("stores = [\"fstags\"]");
    box.tagged("docs/f", "my text", "keep", "uuid=1");
    box.tagd("reconcile").ok();
    box.sh("cp -al docs " + snapshot + "; mkdir moved; mv docs/f moved/g").ok();
    box.tagd("reconcile").ok();
    assertThat(box.own("moved/g")).containsExactlyInAnyOrder("keep", "uuid=1");
  }

  @Test
  void aFileThatIsMovedIntoALinkedFolderLeavesNoTagsAtItsOldName() {
    box.tagged("docs/f", "my text", "keep");
    box.tagd("reconcile").ok();
    box.sh("cp -al docs snapshot; mv docs/f snapshot/g; echo unrelated > docs/f").ok();
    box.tagd("reconcile").ok();
    assertThat(box.own("docs/f")).isEmpty();
    assertThat(box.own("snapshot/g")).containsExactly("keep");
  }

  @ParameterizedTest
  @CsvSource({"a/f, b/g, b/h", "b/f, a/g, a/h", "a/f, a/g, a/h", "b/f, c/f, a/f", "a/f, b/f, c/f"})
  void aLinkThatIsSavedWhileAnotherIsRenamedKeepsItsTags(String saved, String link, String to) {
    linkWithOwnIds(saved, link);
    box.move(link, to);
    box.sh("sed -i s/linked/saved/ " + saved).ok();
    box.tagd("reconcile").ok();
    assertThat(box.own(saved)).containsExactly("uuid=1");
    assertThat(box.own(to)).containsExactly("uuid=2");
    assertThat(box.doubts()).isEmpty();
  }

  @Test
  void aLinkThatWasDeletedEarlierDoesNotMakeAMoveASave() {
    linkWithOwnIds("a/f", "b/gone");
    box.delete("b/gone");
    box.tagd("scan").ok();
    box.move("a/f", "c/moved");
    box.write("a/f", "unrelated");
    box.tagd("reconcile").ok();
    assertThat(box.own("a/f")).isEmpty();
    assertThat(box.own("c/moved")).containsExactly("uuid=1");
  }

  @Test
  void theCallsForNewHardLinksGrowOnlyWithTheirNumber() {
    box.tagged("f", "content", "keep");
    AtomicLong calls = new AtomicLong();
    box.fake(
        "stat",
        (arguments, real) -> {
          calls.incrementAndGet();
          return real.call();
        });
    List<Long> counts = new ArrayList<>();
    for (int round = 0; round < 3; round++) {
      box.sh("for i in $(seq 40); do mkdir s%1$d-$i; ln f s%1$d-$i/f; done".formatted(round)).ok();
      calls.set(0);
      box.tagd("scan").ok();
      counts.add(calls.get());
    }
    assertThat(counts.get(2)).isLessThan(3 * counts.get(0));
    box.tagd("tag", "--here", "s1-20/f", "uuid=1").ok();
    box.move("s1-20/f", "s0-1/moved");
    box.tagd("reconcile").ok();
    assertThat(box.own("s0-1/moved")).contains("keep", "uuid=1");
  }

  /**
   * Copies do not share {@code uuid}, and without attributes the names of one file do not either.
   */
  private void linkWithOwnIds(String first, String second) {
    box.configure("stores = [\"fstags\"]");
    box.write(first, "linked");
    box.sh("mkdir -p $(dirname %2$s); ln %1$s %2$s".formatted(first, second)).ok();
    box.tagd("tag", first, "uuid=1").ok();
    box.tagd("tag", second, "uuid=2").ok();
    box.tagd("reconcile").ok();
  }
}
