package dev.tagd.product;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Mode;
import dev.tagd.testing.Result;
import dev.tagd.testing.Sandboxed;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Moves and copies where two paths can be one file: on exFAT, and through a second mount. */
class DrivesField extends Sandboxed {
  private static final String COMPOSED = "caf\u00e9";
  private static final String DECOMPOSED = "cafe\u0301";

  /** Makes files that are too old for tagd to wait for exFAT's coarse clock. */
  private static final String PUT =
      "put() { mkdir -p \"$(dirname \"$1\")\"; echo \"$2\" >\"$1\"; touch -d 2020-01-01 \"$1\"; }\n";

  @ParameterizedTest
  @ValueSource(strings = {"m", "../m"})
  void rearrangeGivesADriveTheSpellingOfTheLibraryAndKeepsEveryFile(String drive) {
    box.drives().mountExfat(drive);
    sh(
            drive,
            """
        put $HOME/library/Album/1.jpg one; put $HOME/library/Album/Two.JPG two; put $HOME/library/Album/again.jpg one
        put album/1.jpg one; put album/two.jpg two; put album/spare.jpg two; put album/.fstags 'two.jpg x'
        tagd hashindex rearrange --mv $HOME/library .""")
        .ok();
    assertThat(files(drive))
        .containsExactly("Album/1.jpg one", "Album/Two.JPG two", "Album/again.jpg one");
    assertThat(sh(drive, "grep -v '^#tagd' Album/.fstags").lines()).containsExactly("Two.JPG x");
    assertThat(sh(drive, "tagd hashindex rearrange --mv $HOME/library .").ok().out()).isEmpty();
  }

  @Test
  void twoContentsThatADriveCannotTellApartByNameAreBothKept() {
    box.drives().mountExfat("../m");
    box.write("library/a", "1\n");
    box.write("library/A", "2\n");
    sh("../m", "put x 1; put y 2; put z 2").ok();
    for (String cause : List.of("exists already", "that drive takes it for")) {
      box.sh("tagd hashindex rearrange --mv library ../m").fails(1, cause);
      assertThat(files("../m"))
          .anyMatch(file -> file.endsWith(" 1"))
          .anyMatch(file -> file.endsWith(" 2"));
    }
    box.sh("tagd mv library ../m").fails(1, "another name there for one");
    assertThat(files("library")).containsExactly("A 2", "a 1");
    assertThat(sh("../m", "ls -A").out()).doesNotContain("library", ".tagd");
  }

  @ParameterizedTest
  @CsvSource({"m, STOPPED", "m, RUNNING", "../m, STOPPED"})
  void aRenameThatChangesOnlyCaseWorksAndKeepsTheTags(String drive, Mode mode) {
    box.drives().mountExfat(drive);
    sh(
            drive,
            "put album/img.jpg 1; put album/b 2; put .fstags 'album y'; put album/.fstags 'img.jpg x'")
        .ok();
    if (mode == Mode.RUNNING) {
      box.spawnDaemon();
    }
    sh(
            drive,
            """
        tagd mv -f album/img.jpg ALBUM/IMG.JPG; tagd mv album Album
        EDITOR="sed -i s/' b$'/' B'/" tagd edit Album; tagd reconcile""")
        .ok();
    assertThat(files(drive)).containsExactly("Album/B 2", "Album/IMG.JPG 1");
    assertThat(
            sh(drive, "tagd ls -o '{basename} {tags}'; grep -hv '^#tagd' .fstags Album/.fstags")
                .ok()
                .lines())
        .containsExactly("B y", "IMG.JPG x y", "Album y", "IMG.JPG x");
  }

  @Test
  void aRenameThatChangesOnlyUnicodeFormWorks() {
    box.drives().mountFoldingView("../disk", "m");
    box.write("../disk/" + COMPOSED + "/" + COMPOSED + ".jpg", "1\n");
    box.write("../disk/" + COMPOSED + "/.fstags", COMPOSED + ".jpg x\n");
    sh(
            "m",
            "tagd mv -f %1$s/%1$s.jpg %1$s/%2$s.jpg; tagd mv %1$s %2$s"
                .formatted(COMPOSED, DECOMPOSED))
        .ok();
    assertThat(files("../disk")).containsExactly(DECOMPOSED + "/" + DECOMPOSED + ".jpg 1");
    assertThat(box.unrecorded("../disk/" + DECOMPOSED + "/.fstags"))
        .isEqualTo("\"" + DECOMPOSED + ".jpg\" x\n");
  }

  @Test
  void anotherSpellingOfAFileIsNoTargetForItsCopy() {
    box.drives().mountExfat("m");
    sh("m", "put d/a 1").ok();
    for (String command : List.of("cp d/a D/A", "cp -f d/a D/A", "mv -f d/a D/a", "mv -f d/a D")) {
      assertThat(sh("m", "tagd " + command).fails(1, "the same file").error()).doesNotContain("-f");
    }
    sh("m", "tagd cp -r d D/e").fails(1, "inside itself");
    assertThat(files("m")).containsExactly("d/a 1");
  }

  @Test
  void anotherSpellingDoesNotLeadIntoAReadOnlyRoot() {
    box.drives().mountExfat("../m");
    box.configure("[[root]]\npath = \"m/archive\"\nread_only = true");
    sh("../m", "put archive/a 1; put b 2").ok();
    for (String command :
        List.of("tag ARCHIVE/a x", "mv b Archive", "mv ARCHIVE/a c", "mv ARCHIVE d")) {
      sh("../m", "tagd " + command).fails(1, "read_only");
    }
    assertThat(sh("../m", "ls -A archive").lines()).containsExactly("a");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFileThatIsReachedThroughTwoMountsIsNotTakenForItsOwnCopy(boolean bound) {
    box.write("../disk/d/a", "only\n");
    if (bound) {
      box.drives().mount("../view", "mount --bind ../disk");
    } else {
      box.drives().mountFoldingView("../disk", "../view");
    }
    for (String command :
        List.of(
            "mv -f disk/d/a view/d/a",
            "mv -f view/d/a disk/d/a",
            "ln -sf $PWD/disk/d/a view/d/a",
            "ln -sf $PWD/view/d/a disk/d/a",
            "hashindex rearrange --mv disk disk view",
            "hashindex rearrange --mv disk view disk")) {
      sh("..", "tagd " + command).fails(1, "the same file");
      assertThat(files("../disk")).as(command).containsExactly("d/a only");
    }
  }

  @Test
  void tagsThatAreOnlyInAttributesSurviveAMoveToADriveWithoutAny() {
    box.requireAttributes();
    box.drives().mountExfat("../m");
    box.write("../d/e/a", "1");
    box.setXdg("../d/e/a", "x");
    assertThat(sh("..", "tagd mv d m; test ! -e d; grep -v '^#tagd' m/d/e/.fstags").ok().lines())
        .containsExactly("a x");
  }

  private Result sh(String folder, String script) {
    return box.sh(PUT + "cd " + folder + "\n" + script);
  }

  /** Each file but the sidecars, with its content. */
  private List<String> files(String folder) {
    return sh(folder, "find . ! -type d ! -name .fstags -printf '%P ' -exec cat {} ';' | sort")
        .ok()
        .lines();
  }

  @Test
  void aPathThatIsTypedInAnotherCaseOrUnicodeFormFindsItsFile() {
    box.drives().mountFoldingView("../disk", "m");
    box.write("../disk/Album/" + COMPOSED + ".jpg", "1\n");
    String typed = "ALBUM/" + DECOMPOSED + ".JPG";
    assertThat(
            sh(
                    "m",
                    "tagd scan >&2; tagd tag %1$s x; tagd ls -o '{basename} {tags}' %1$s; tagd find ./album -o '{basename}' x; tagd dupes"
                        .formatted(typed))
                .ok()
                .lines())
        .containsExactly(COMPOSED + ".jpg x", COMPOSED + ".jpg");
    assertThat(box.unrecorded("../disk/Album/.fstags")).isEqualTo("\"" + COMPOSED + ".jpg\" x\n");
  }

  @ParameterizedTest
  @EnumSource
  void aRenameByAnotherProgramThatChangesOnlyCaseLeavesNoGhost(Mode mode) {
    box.drives().mountExfat("m");
    sh("m", "put img.jpg 1; put .fstags 'img.jpg keep'; tagd scan").ok();
    if (mode == Mode.RUNNING) {
      box.spawnDaemon();
    }
    assertThat(
            sh(
                    "m",
                    "mv img.jpg x; mv x IMG.JPG; tagd reconcile; tagd dupes; tagd find -o '{basename}' keep; grep -v '^#tagd' .fstags")
                .ok()
                .lines())
        .containsExactly("IMG.JPG", "IMG.JPG keep");
  }
}
