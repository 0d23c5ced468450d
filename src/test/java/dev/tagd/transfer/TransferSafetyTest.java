package dev.tagd.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.Os;
import dev.tagd.testing.Machine;
import dev.tagd.testing.Mode;
import dev.tagd.testing.Sandboxed;
import dev.tagd.testing.Trees;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What mv, cp and ln refuse, and what they leave where files change under them. */
class TransferSafetyTest extends Sandboxed {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mv -f link file|the same file",
        "mv link file|the same file",
        "mv -f chain file|the same file",
        "mv -f twin other|the same file",
        "cp -f link file|the same file",
        "cp -f file link|the same file",
        "cp -rf link file|the same file",
        "ln -f link file|the same file",
        "ln -sf link file|the same file",
        "ln -sf file file|the same file",
        "cp -f file dangling|leads nowhere",
        "cp -f file pipe|not a regular file",
        "mv -f d file|a folder cannot replace a file",
        "mv -f e/d .|not empty",
        "mv -f e/d/d .|a folder is there",
        "mv d d/x|inside itself",
        "mv d/. x|give its name",
        "mv dlink/ x|a symlink",
        "mv file/ x|no such file",
        "mv -f file missing/../other|no such file",
        "ln d x|cannot have a hard link"
      })
  void whatTheShellsCommandsRefuseIsRefusedAndChangesNothing(String command, String cause) {
    Stream.of("file", "other", "d/f", "e/d/d").forEach(name -> box.write(name, name));
    box.sh(
            "ln -s file link; ln -s link chain; ln -s none dangling; ln -s d dlink; ln other twin; mkfifo pipe")
        .ok();
    Map<String, String> before = Trees.describe(box.at("."));
    assertThat(box.tagd(command.split(" ")).fails(1, cause).error()).doesNotContain("-f replaces");
    assertThat(Trees.describe(box.at("."))).isEqualTo(before);
  }

  @Test
  void anEmptyArgumentDoesNotStandForTheWorkingFolder() {
    box.write("d/a", "1");
    box.tagd("mv", "", "../x").fails(2, "a path is empty");
    box.tagd("mv", "d/a", "").fails(2, "a path is empty");
    box.tagd("hashindex", "rearrange", "--mv", "d", "").fails(2, "a path is empty");
    assertThat(Trees.describe(box.at("."))).containsOnlyKeys("d", "d/a");
  }

  @Test
  void dotDotAfterASymlinkIsAboveItsTarget() {
    Stream.of("new", "a", "far/a", "far/d/x").forEach(name -> box.write(name, name));
    box.sh("ln -s far/d link").ok();
    box.tagd("mv", "-f", "new", "link/../a").ok();
    assertThat(Stream.of("a", "far/a").map(box::read)).containsExactly("a", "new");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "../out/"})
  void aCopyIntoAFolderThatExistsMergesFilesAndTags(String top) {
    box.tagged(top + "new/a", "1", "x");
    box.tagged(top + "new/d/b", "2", "y");
    box.tagged(top + "album/d/b", "3", "z");
    box.tagged(top + "album/c", "4", "w");
    box.tagd("cp", "-r", top + "new/.", top + "album").fails(1, "album/d/b: it exists already");
    assertThat(box.lines("ls", "-o", "{basename} {tags}", top + "album"))
        .containsExactly("a x", "c w", "b z");
    box.tagd("cp", "-r", "--no-clobber", top + "new/.", top + "album").ok();
    assertThat(box.read(top + "album/d/b")).isEqualTo("3");
  }

  @Test
  void aSymlinkHoldsTheTypedTextUnlessThatWouldMissTheFile() {
    box.write("a", "1");
    box.mkdir("d");
    Stream.of("a b", "../a d/c", "a d/e")
        .forEach(paths -> box.tagd(("ln -s " + paths).split(" ")).ok());
    assertThat(box.sh("readlink b d/c d/e").lines())
        .containsExactly("a", "../a", box.at("a").text());
  }

  @Test
  void aMovedSymlinkTakesItsLineAndNothingIsWrittenThroughIt() {
    box.requireAttributes();
    box.write("../a", "1");
    box.write(".fstags", "link x\n");
    box.mkdir("d");
    box.sh("ln -s $HOME/a link").ok();
    box.tagd("mv", "link", "d").ok();
    assertThat(box.unrecorded("d/.fstags")).isEqualTo("link x\n");
    assertThat(box.xdg("../a")).isNull();
  }

  @Test
  void aFolderThatHoldsAReadOnlyRootIsNotMoved() {
    box.configure("[[root]]\npath = \"r/d/archive\"\nread_only = true");
    box.write("d/archive/a", "1");
    box.tagd("mv", "d", box.otherFileSystem()).fails(1, "read_only");
    assertThat(box.read("d/archive/a")).isEqualTo("1");
  }

  @Test
  void aCopyThatFailsLeavesNoTagsAndNoFilesAtItsTarget() {
    String far = box.otherFileSystem();
    box.tagged("d/a", "1", "x");
    box.tagd("tag", "d", "album").ok();
    box.sh("mkfifo d/pipe").ok();
    box.tagd("mv", "d", far).fails(1, "d/pipe is not a file");
    assertThat(Trees.describe(new FilePath(far))).isEmpty();
    assertThat(box.read(far + "/.fstags")).isEmpty();
    assertThat(box.lines("ls")).containsExactly("d/a  x album");
  }

  @Test
  void aFileThatIsBeingWrittenStaysWithItsTags() throws IOException {
    Machine.require(!Os.MAC, "only Linux tells of open writers");
    String far = box.otherFileSystem();
    box.tagged("../d/download", "first half", "x");
    box.write("../d/done", "1");
    try (OutputStream out =
        Files.newOutputStream(box.path("../d/download"), StandardOpenOption.APPEND)) {
      box.tagd("mv", "../d", far).fails(1, "d/download stays: another program is writing it");
      out.write(", second half".getBytes(UTF_8));
    }
    assertThat(Trees.describe(box.at("../d")))
        .isEqualTo(Map.of("download", "first half, second half"));
    assertThat(box.unrecorded("../d/.fstags")).isEqualTo("download x\n");
  }

  @Test
  void forceNeverReplacesContentThatTheListingWants() {
    Map.of("ref/a", "1", "ref/b", "2", "src/x", "1", "dst/a", "2").forEach(box::write);
    box.tagdWith(
            box.tagd("hashindex", "ls", "-r", "ref").out(),
            false,
            "hashindex",
            "linkto",
            "-f",
            "src",
            "dst")
        .fails(1, "something else is there");
    assertThat(box.read("dst/a")).isEqualTo("2");
  }

  @Test
  void aUnitThatAPersonEditedIsKept() {
    String unit = box.tagd("service", "install", "--no-start").ok().out().strip();
    assertThat(box.tagd("service", "install", "--no-start").ok().error()).doesNotContain("kept");
    String edited = box.read(unit) + "# mine\n";
    box.write(unit, edited);
    String error =
        box.tagd("service", "install", "--no-start").ok().error().lines().findFirst().orElseThrow();
    assertThat(box.read(unit + "/../" + error.substring(error.lastIndexOf(' ') + 1)))
        .isEqualTo(edited);
  }

  @Test
  void aFolderThatLeavesItsRootTakesTheTagsOfFilesThatCameUnseen() {
    String far = box.otherFileSystem();
    box.write("a/f", "1");
    box.write("a/.fstags", "f x\n");
    box.mkdir("b");
    box.tagd("scan").ok();
    box.move("a/f", "b/f");
    box.tagd("mv", "b", far).ok();
    assertThat(box.unrecorded(far + "/b/.fstags")).isEqualTo("f x\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mv", "cp"})
  void aSidecarThatAGlobNamesDoesNotReplaceTheTargets(String command) {
    box.tagged("../d/a", "1", "x");
    box.write("../d/.env", "2");
    box.tagged("../e/b", "3", "y");
    assertThat(box.tagd(command, "-f", "../d/.env", "../d/.fstags", "../e").ok().error())
        .contains(".fstags was skipped");
    assertThat(Stream.of("../d/.fstags", "../e/.fstags", "../e/.env").map(box::unrecorded))
        .containsExactly("a x\n", "b y\n", "2");
  }

  @Test
  void editLeavesAFileThatTookAnotherOnesNameMeanwhile() {
    box.tagged("a", "1", "x");
    box.tagged("b", "2", "y");
    box.environment()
        .put("EDITOR", "(cd " + box.at(".") + "; mv a old; mv b a); echo '1 z x new' >");
    String error = box.tagd("edit").fails(2, "a was replaced while the editor was open").error();
    box.delete(error.substring(error.lastIndexOf(' ')).strip() + "/..");
    assertThat(Trees.describe(box.at("."))).isEqualTo(Map.of("old", "1", "a", "2"));
    assertThat(box.unrecorded(".fstags")).doesNotContain("new");
  }

  @ParameterizedTest
  @CsvSource({"cp, false", "mv, false", "cp, true", "mv, true"})
  void aRemovalThatIsOnItsWayFromACopyOutlastsATransfer(String command, boolean mergedMeanwhile) {
    box.tagged("a", "same", "keep", "gone");
    box.write("b", "same");
    box.mkdir("d");
    box.configure("[reconcile]\nschedule = \"off\"");
    Mode.RUNNING.begin(box);
    box.tagd("tag", "a", "-gone").ok();
    AtomicBoolean due = new AtomicBoolean(mergedMeanwhile);
    box.fake(
        "renameIfFree",
        (arguments, real) -> {
          if (((FilePath) arguments.get(1)).name().equals("c") && due.getAndSet(false)) {
            box.tagd("reconcile").ok();
          }
          return real.call();
        });
    box.tagd(command, "b", "d/c").ok();
    assertThat(due).isFalse();
    Mode.RUNNING.lasts(box, () -> assertThat(box.own("d/c")).containsExactly("keep"));
  }
}
