package dev.tagd.edit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Mode;
import dev.tagd.testing.Sandboxed;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Without an ID, undo takes back what the person did, and all that it caused. */
class UndoTest extends Sandboxed {
  @ParameterizedTest
  @CsvSource({"RUNNING, print", "STOPPED, print", "STOPPED, -keep", "RUNNING, v=2"})
  void aMistakeThatHasSpreadIsTakenBackEverywhere(Mode mode, String word) {
    box.tagged("a", "same", "keep", "v=1");
    box.write("bak/a", "same");
    mode.begin(box);
    box.tagd("tag", "a", word).ok();
    box.tagd("reconcile").ok();
    assertThat(box.lines("undo", "-n")).hasSize(2);
    assertThat(box.lines("undo")).hasSize(2);
    assertThat(Stream.of("a", "bak/a"))
        .allSatisfy(file -> assertThat(box.line(file)).containsExactlyInAnyOrder("keep", "v=1"));
    box.tagd("tag", "a", "print").ok();
    mode.lasts(
        box, () -> assertThat(box.own("bak/a")).containsExactlyInAnyOrder("keep", "v=1", "print"));
  }

  @Test
  void aSaveInBetweenIsNotWhatIsUndone() {
    box.tagged("a", "first", "keep");
    box.tagd("tag", "a", "mistake").ok();
    box.sh("sed -i s/first/second/ a").ok();
    box.tagd("reconcile").ok();
    assertThat(box.lines("undo")).containsExactly("a  -mistake");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cp a.old a", "echo other >a"})
  void aFileThatWasRenamedAsideLosesTheTagToo(String newVersion) {
    box.tagged("a", "same", "keep");
    box.tagd("tag", "a", "mistake").ok();
    box.sh("mv a a.old; " + newVersion).ok();
    box.tagd("scan").ok();
    box.tagd("undo").ok();
    Mode.STOPPED.lasts(box, () -> assertThat(box.tagd("find", "mistake").out()).isEmpty());
  }

  @Test
  void aChangeThatIsAlreadyBackIsNotReportedAsLeft() {
    box.tagged("a", "first", "x");
    box.tagd("tag", "a", "y").ok();
    String batch = Long.toString(box.tagd("log", "--json").ok().json().get(0).number("id"));
    box.tagd("untag", "a", "y").ok();
    assertThat(box.tagd("undo", batch).ok().error()).isEmpty();
    assertThat(box.own("a")).containsExactly("x");
  }

  @ParameterizedTest
  @ValueSource(strings = {"true", "mv b b.old; cp b.old b", "cp b b.tmp; mv b.tmp b"})
  void aCopyThatHadTheTagBeforeKeepsIt(String meanwhile) {
    box.tagged("b", "same", "x");
    box.tagd("reconcile").ok();
    box.write("a", "same");
    box.tagd("scan").ok();
    box.tagd("tag", "a", "x").ok();
    box.sh(meanwhile).ok();
    box.tagd("scan").ok();
    box.tagd("undo").ok();
    Mode.STOPPED.lasts(box, () -> assertThat(box.own("b")).containsExactly("x"));
  }

  @Test
  void aConflictComesBack() {
    box.write("a", "same");
    box.write("b", "same");
    box.write(".fstags", "a rating=5\nb rating=2\n");
    box.tagd("reconcile").ok();
    box.tagd("tag", "a", "rating=1").ok();
    box.tagd("reconcile").ok();
    box.tagd("undo").ok();
    Mode.STOPPED.lasts(
        box, () -> assertThat(box.lines("ls")).containsExactly("a  rating=5", "b  rating=2"));
  }

  @Test
  void aTagComesBackWhereItStood() {
    box.tagged("a", "1", "x", "y", "z");
    box.tagd("untag", "a", "y").ok();
    box.tagd("undo").ok();
    Mode.STOPPED.lasts(box, () -> assertThat(box.own("a")).containsExactly("x", "y", "z"));
  }

  @Test
  void aRenamedTagComesBackForCopiesThatAreMadeLater() {
    box.tagged("a", "same", "rating=5");
    box.write("b", "same");
    box.tagd("reconcile").ok();
    box.tagd("retag", "rating", "stars").ok();
    box.tagd("undo").ok();
    assertThat(box.lines("ls")).containsExactly("a  rating=5", "b  rating=5");
    assertThat(box.read(".fstags")).doesNotContain("~");
    box.sh("mv a ../away; rm b; cp ../away c").ok();
    Mode.STOPPED.lasts(box, () -> assertThat(box.own("c")).containsExactly("rating=5"));
  }

  @Test
  void aBatchCountsAsUndoneOnlyWhileItIs() {
    box.tagged("a", "1", "v=1");
    box.tagd("tag", "a", "v=2").ok();
    box.tagd("undo", "1").ok();
    assertThat(box.lines("log")).noneMatch(line -> line.contains("undone"));
    box.tagd("undo", "2").ok();
    assertThat(box.lines("log")).anyMatch(line -> line.matches("2 .*undone.*"));
    box.tagd("undo", "3").ok();
    assertThat(box.own("a")).containsExactly("v=2");
    assertThat(box.lines("log")).noneMatch(line -> line.matches("2 .*undone.*"));
  }
}
