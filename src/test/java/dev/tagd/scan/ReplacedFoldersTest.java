package dev.tagd.scan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Mode;
import dev.tagd.testing.Sandboxed;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The sidecar of a folder that takes another's path is about its own files, not the other's. */
class ReplacedFoldersTest extends Sandboxed {
  /** The names decide which folder a scan comes to first. */
  static Stream<Arguments> rotations() {
    return Mode.withEach("b0 b1 b2|", "b2 b1 b0|", "b1 b0 b2|", "a/b z/b z/c|", "z/b a/b a/c|");
  }

  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("rotations")
  void theNewestOfRotatedBackupsKeepsTheLinesThatCameWithIt(
      Mode mode, String names, String unused) {
    String[] backups = names.split(" ", -1);
    backUp(backups[0], "second", "f keep uuid=2");
    backUp(backups[1], "first", "f keep uuid=1");
    backUp("../new", "the third", "f keep uuid=2");
    mode.begin(box);
    box.sh("mv %2$s %3$s; mv %1$s %2$s; mv ../new %1$s".formatted((Object[]) backups)).ok();
    mode.lasts(
        box,
        () -> {
          assertThat(box.own(backups[0] + "/f")).containsExactly("keep", "uuid=2");
          assertThat(box.own(backups[1] + "/f")).containsExactly("keep", "uuid=2");
          assertThat(box.own(backups[2] + "/f")).containsExactly("keep", "uuid=1");
          assertThat(box.doubts()).isEmpty();
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"b%d", "daily.%d"})
  void aLineThatComesAheadOfItsFileWaitsForIt(String name) {
    Object[] backups = {name.formatted(0), name.formatted(1), name.formatted(2)};
    backUp(name.formatted(0), "second", "f keep");
    backUp(name.formatted(1), "first", "f keep");
    box.tagd("reconcile").ok();
    box.sh("mv %2$s %3$s; mv %1$s %2$s".formatted(backups)).ok();
    box.write(backups[0] + "/.fstags", "f keep new\n");
    box.tagd("reconcile").ok();
    box.write(backups[0] + "/f", "the third");
    box.tagd("reconcile").ok();
    assertThat(box.own(backups[0] + "/f")).containsExactly("keep", "new");
    assertThat(box.own(backups[1] + "/f")).containsExactly("keep");
  }

  @ParameterizedTest
  @EnumSource
  void aFolderThatComesBackTakesNothingFromTheOneThatHadItsPathMeanwhile(Mode mode) {
    box.tagged("p/sub/f", "first project", "signed", "client=Ann");
    box.write("backup", "first project");
    mode.begin(box);
    box.sh("mv p ../trash; mkdir -p p/sub; echo second project > p/sub/f").ok();
    box.tagd("reconcile").ok();
    box.tagd("tag", "p/sub/f", "-signed", "client=Bob", "new").ok();
    box.tagd("reconcile").ok();
    box.sh("rm -r p; mv ../trash p").ok();
    mode.lasts(
        box,
        () -> {
          assertThat(box.own("p/sub/f")).containsExactlyInAnyOrder("signed", "client=Ann");
          assertThat(box.own("backup")).containsExactlyInAnyOrder("signed", "client=Ann");
          assertThat(box.doubts()).isEmpty();
        });
  }

  @ParameterizedTest
  @EnumSource
  void aFolderThatComesBackGetsItsHistoryBack(Mode mode) {
    box.tagged("p/f", "first project", "signed");
    mode.begin(box);
    box.tagd("tag", "p/f", "mistake").ok();
    box.sh("mv p ../trash; mkdir p; echo second project > p/f").ok();
    box.tagd("reconcile").ok();
    box.sh("rm -r p; mv ../trash p").ok();
    box.tagd("reconcile").ok();
    box.tagd("undo").ok();
    mode.lasts(box, () -> assertThat(box.own("p/f")).containsExactly("signed"));
  }

  @ParameterizedTest
  @EnumSource
  void deletingTheOldestBackupToMakeRoomRaisesNoDoubt(Mode mode) {
    backUp("b0/sub", "the second", "f final");
    backUp("b1/sub", "first", "f draft");
    mode.begin(box);
    box.sh("rm -r b1; mv b0 b1").ok();
    mode.lasts(
        box,
        () -> {
          assertThat(box.lines("ls")).containsExactly("b1/sub/f  final");
          assertThat(box.doubts()).isEmpty();
        });
  }

  @Test
  void aFolderThatIsRestoredFromAnOldBackupBringsNoRemovedTagBack() {
    backUp("album", "photo", "f keep draft");
    backUp("../old", "photo", "f keep draft");
    box.tagd("reconcile").ok();
    box.tagd("tag", "album/f", "-draft", "later").ok();
    box.sh("rm -r album; mv ../old album").ok();
    Mode.STOPPED.lasts(
        box, () -> assertThat(box.own("album/f")).containsExactlyInAnyOrder("keep", "later"));
  }

  @Test
  void aCheckoutThatReplacesAFolderDecidesTheTagsInIt() {
    box.mkdir("repo/.git");
    box.tagged("repo/docs/f", "on one branch", "keep", "draft");
    box.tagged("../other/f", "on the other branch", "keep");
    box.tagd("reconcile").ok();
    box.sh("rm -r repo/docs; mv ../other repo/docs").ok();
    box.tagd("reconcile").ok();
    assertThat(box.own("repo/docs/f")).containsExactly("keep");
  }

  private void backUp(String folder, String content, String line) {
    box.write(folder + "/f", content);
    box.write(folder + "/.fstags", line + "\n");
  }
}
