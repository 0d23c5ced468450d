package dev.tagd.scan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Mode;
import dev.tagd.testing.Sandboxed;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A sidecar comes whose lines are about other files than those that have their names. */
class ForeignLinesTest extends Sandboxed {
  private static final String SEND =
      "send() { cp -p \"$1/$2\" ../part; mv ../part \"backup/$2\"; }\n";

  @ParameterizedTest(name = "{0}, from {1}, by {2}")
  @CsvSource({
    "STOPPED, library, 'send $from 3; send $from 2; rm backup/1'",
    "RUNNING, library, 'cp -p $from/2 $from/3 backup; rm backup/1'",
    "RUNNING, ../elsewhere, 'rm backup/1; send $from 2; tagd sync; send $from 3'",
    "STOPPED, ../elsewhere, 'mv backup/2 backup/3; tagd sync; mv backup/1 backup/2'"
  })
  void noFileGetsTheTagsOfAnother(Mode mode, String source, String files) {
    renumberAndSendSidecar(mode, source);
    assertThat(box.lines("ls", "copies")).containsExactly("copies/ann  ann", "copies/bob  bob");
    assertThat(box.doubts()).isEmpty();
    assertThat(box.own("backup/2")).containsExactly("bob");
    for (String step : files.split("; tagd sync; ", -1)) {
      box.sh(SEND + "from=" + source + "; " + step).ok();
      box.tagd("sync").ok();
    }
    mode.lasts(
        box,
        () -> {
          assertThat(box.lines("ls", "backup", "copies"))
              .containsExactly(
                  "backup/2  ann", "backup/3  bob", "copies/ann  ann", "copies/bob  bob");
          assertThat(box.doubts()).isEmpty();
        });
  }

  @Test
  void aFileWhoseLineIsAboutAnotherKeepsItsTagsAndCanBeTagged() {
    renumberAndSendSidecar(Mode.STOPPED, "../elsewhere");
    box.tagd("tag", "backup/2", "more").ok();
    Mode.STOPPED.lasts(
        box,
        () ->
            assertThat(Stream.of("backup/2", "copies/bob", "copies/ann").map(box::own))
                .containsExactly(List.of("bob", "more"), List.of("bob", "more"), List.of("ann")));
  }

  @ParameterizedTest
  @CsvSource({"STOPPED, backup", "RUNNING, backup", "STOPPED, ../backup", "RUNNING, ../backup"})
  void aSidecarThatIsCopiedFromAnotherFolderWipesNoTags(Mode mode, String backup) {
    box.tagged("oslo/cover.jpg", "a fjord", "norway");
    box.tagged("rome/cover.jpg", "the forum", "italy");
    box.tagged("rome/other.jpg", "a fountain", "water");
    box.sh("cp -a rome " + backup).ok();
    mode.begin(box);
    box.sh("cp oslo/.fstags rome/.fstags").ok();
    mode.lasts(
        box,
        () -> {
          assertThat(box.own("oslo/cover.jpg")).containsExactly("norway");
          for (String folder : List.of("rome", backup)) {
            assertThat(box.own(folder + "/cover.jpg")).as(folder).containsExactly("italy");
            assertThat(box.own(folder + "/other.jpg")).as(folder).containsExactly("water");
          }
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"mv library/a library/renamed", "rm library/a"})
  void aBackupThatKeepsOldFilesTakesNoTagOffTheirCopies(String change) {
    box.tagged("library/a", "of Ann", "ann");
    box.tagged("library/b", "a picture of Bob", "bob");
    box.date("library/.fstags", Duration.ofHours(-2));
    box.sh("cp -a library backup; cp library/a copy").ok();
    box.tagd("reconcile").ok();
    box.sh(change).ok();
    box.tagd("reconcile").ok();
    box.date("library/.fstags", Duration.ofHours(-1));
    box.tagd("sync").ok();
    box.sh(SEND + "send library .fstags").ok();
    Mode.STOPPED.lasts(box, () -> assertThat(box.own("copy")).containsExactly("ann"));
  }

  private void renumberAndSendSidecar(Mode mode, String source) {
    box.tagged(source + "/1", "of Ann", "ann");
    box.tagged(source + "/2", "a picture of Bob", "bob");
    box.date(source + "/.fstags", Duration.ofHours(-2));
    box.sh(
            "cp -a %s backup; mkdir copies; cp backup/1 copies/ann; cp backup/2 copies/bob"
                .formatted(source))
        .ok();
    mode.begin(box);
    box.tagd("mv", source + "/2", source + "/3").ok();
    box.tagd("mv", source + "/1", source + "/2").ok();
    box.date(source + "/.fstags", Duration.ofHours(-1));
    box.tagd("sync").ok();
    box.sh(SEND + "send " + source + " .fstags").ok();
    box.tagd("reconcile").ok();
  }
}
