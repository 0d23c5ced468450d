package dev.tagd.edit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Mode;
import dev.tagd.testing.Sandboxed;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

  @Test
  void aCopyThatHadTheTagBeforeKeepsIt() {
    box.tagged("b", "same", "x");
    box.write("a", "same");
    box.tagd("scan").ok();
    box.tagd("tag", "a", "x").ok();
    box.tagd("undo").ok();
    Mode.STOPPED.lasts(box, () -> assertThat(box.own("b")).containsExactly("x"));
  }
}
