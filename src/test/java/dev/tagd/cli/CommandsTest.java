package dev.tagd.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Machine;
import dev.tagd.testing.Mode;
import dev.tagd.testing.Result;
import dev.tagd.testing.Sandboxed;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest extends Sandboxed {
  @ParameterizedTest
  @CsvSource({
    "d/a, d/b",
    "d/a, e/b",
    "d/a, ../out/b",
    "../out/a, e/b",
    "../out/a, ../out/b",
    "../out/a, ../far/b"
  })
  void mvCpAndLnCarryTagsInsideAndOutsideTheRoots(String from, String to) {
    box.configure("stores = [\"fstags\"]");
    box.mkdir(to + "/..");
    box.tagged(from, "content", "x", "v=1");
    long mtime = box.stamp(from).mtime();
    box.tagd("cp", from, to + "c").ok();
    box.tagd("ln", from, to + "l").ok();
    box.tagd("mv", from, to).ok();
    assertThat(box.unrecorded(to + "/../.fstags").lines())
        .containsExactlyInAnyOrder("bc x v=1", "bl x v=1", "b x v=1");
    assertThat(box.unrecorded(from + "/../.fstags")).doesNotContain("a ");
    assertThat(box.exists(from)).isFalse();
    assertThat(box.stamp(to + "c").mtime()).isEqualTo(mtime);
    assertThat(box.stamp(to + "l").inode()).isEqualTo(box.stamp(to).inode());
  }

  @ParameterizedTest
  @EnumSource
  void aFolderIsMovedAcrossFileSystemsAndCopiedWithAllItsTags(Mode mode) {
    String far = box.otherFileSystem();
    box.tagged("d/e/a", "1", "x");
    box.tagd("tag", "d", "album").ok();
    mode.begin(box);
    box.tagd("cp", "d", "copy").fails(1, "-r copies");
    box.tagd("cp", "-r", "d", "copy").ok();
    box.tagd("mv", "d", far).ok();
    assertThat(box.lines("ls", ".", far))
        .containsExactly("copy/e/a  x album", far + "/d/e/a  x album");
    assertThat(box.unrecorded(".fstags")).isEqualTo("copy album\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mv", "cp", "ln"})
  void nothingIsOverwrittenUnasked(String command) {
    box.tagged("a", "1", "x");
    box.tagged("b", "22", "y");
    box.tagd(command, "a", "b").fails(1, "-f replaces it");
    box.tagd(command, "-f", "a", "a").fails(1, "the same");
    assertThat(box.tagd(command, "-f", "-n", "a", "b").ok().error())
        .contains("nothing was done", "--no-clobber");
    assertThat(box.tagd(command, "-f", "--no-clobber", "a", "b").ok().error()).contains("skipped");
    assertThat(box.lines("ls")).containsExactly("a  x", "b  y");
    box.tagd(command, "-f", "a", "b").ok();
    assertThat(box.read("b")).isEqualTo("1");
    assertThat(box.doubts()).isEmpty();
    // A file that is moved onto a name takes no tags from it.
    assertThat(box.own("b"))
        .containsExactlyInAnyOrderElementsOf(
            command.equals("mv") ? List.of("x") : List.of("x", "y"));
  }

  @ParameterizedTest
  @CsvSource({"RUNNING, d", "STOPPED, d", "STOPPED, ../out"})
  void editExchangesNamesAndChangesTags(Mode mode, String folder) {
    box.tagged(folder + "/a", "first", "x", "gone");
    box.tagged(folder + "/b", "second", "y");
    box.tagged(folder + "/c", "third", "z");
    mode.begin(box);
    edit("1 b x new=1\n2 a y\n", folder).ok();
    assertThat(box.read(folder + "/a")).isEqualTo("second");
    assertThat(box.unrecorded(folder + "/.fstags").lines())
        .containsExactlyInAnyOrder("a y", "b x new=1", "c z");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2 c|exists already",
        "2 a|another line has this name",
        "1 z|each used once",
        "2 ../z|cannot be the name",
        "2 .fstags|cannot be the name",
        "2 b t={|bad JSON"
      })
  void editChecksTheWholeTextFirst(String secondLine, String cause) {
    Stream.of("a", "b", "c").forEach(name -> box.tagged(name, name, "x"));
    String error =
        edit("1 a changed\n" + secondLine, ".")
            .fails(2, ".txt:2:", cause, "nothing was changed")
            .error();
    assertThat(box.lines("ls")).containsExactly("a  x", "b  x", "c  x");
    String kept = error.substring(error.lastIndexOf(' ')).strip();
    assertThat(box.read(kept)).contains("changed");
    box.delete(kept + "/..");
  }

  @Test
  void autotagMakesRuleTagsOwn() {
    box.write("../tagrc", "/^s(?P<season>\\d)/");
    box.write("s1/s2", "1");
    assertThat(box.lines("autotag", "-n")).containsExactly("s1  +season=1", "s1/s2  +season=2");
    assertThat(box.exists(".fstags")).isFalse();
    box.tagd("autotag").ok();
    box.write("../tagrc", "");
    Mode.STOPPED.lasts(box, () -> assertThat(box.own("s1/s2")).containsExactly("season=2"));
  }

  @Test
  void explainNamesTheRuleTheFolderAndTheCopy() {
    box.write("../tagrc", "/^a$/ -> named\n/^b$/ -> other\n");
    box.tagged("d/a", "same", "mine");
    box.write("b", "same");
    box.tagd("tag", "d", "album").ok();
    box.tagd("scan").ok();
    assertThat(box.tagd("explain", "--json", "d/a").ok().json().get(0).get("tags").list())
        .extracting(
            tag ->
                tag.text("cause").replace(box.at("..").prefix(), "").replaceFirst("on \\S+ ", ""))
        .containsExactly("tag (batch 1)", "tagrc:1", "r/d", "r/b, by tagrc:2");
  }

  @ParameterizedTest
  @EnumSource
  void tagGoesOnAfterAPathThatFails(Mode mode) {
    box.write("a", "1");
    mode.begin(box);
    box.tagdWith("missing\0a\0", false, "tag", "-", "x").fails(1, "missing: no such file");
    assertThat(box.own("a")).containsExactly("x");
    box.tagd("tag", "a", "--colur", "red").fails(2, "unknown option", "--colur");
    box.tagd("tag", "--color", "pink", "a", "x").fails(2, "unknown colour");
    box.tagd("tag", "a", "v=[1").fails(2, "bad JSON");
    box.tagd("tag", "a", "tagd.style=1").fails(2, "bookkeeping");
    assertThat(box.own("a")).containsExactly("x");
  }

  @Test
  void theShellRunsCommandsInItsOwnFolder() {
    box.write("my photos/a", "1");
    assertThat(
            box.tagdWith(
                    "cd 'my photos'\ntag a \"two words\"\nnonsense\nls -o {tags}\nexit\nstatus\n",
                    false,
                    "shell")
                .fails(2, "unknown command nonsense")
                .out())
        .isEqualTo("\"two words\"\n");
  }

  @Test
  void everyCommandsHelpHasAnExample() {
    List<String> commands =
        box.lines("--help").stream()
            .dropWhile(line -> !line.equals("Tag and find:"))
            .filter(line -> line.matches("  \\w.*"))
            .map(line -> line.strip().split(" ")[0])
            .collect(Collectors.toList());
    assertThat(commands).startsWith("tag").containsExactlyElementsOf(Commands.names());
    commands.addAll(
        List.of(
            "import tmsu",
            "rules test",
            "ontology analyze",
            "ontology info",
            "ontology rules",
            "hashindex ls",
            "hashindex comm",
            "hashindex rearrange",
            "hashindex linkto",
            "service install",
            "service uninstall"));
    commands.forEach(
        command ->
            assertThat(box.tagd((command + " --help").split(" ")).ok().out())
                .as(command)
                .contains("Example: "));
    box.tagd("stauts").fails(2, "did you mean status?");
    box.tagd("ls", "--wrong").fails(2, "--wrong", "tagd ls --help");
  }

  @Test
  void completionsWorkInTheirShells() {
    Machine.requires("bash", "zsh");
    box.write(
        "../bash",
        box.tagd("completion", "bash").ok().out()
            + "\nCOMP_WORDS=(tagd rec); COMP_CWORD=1; COMP_LINE='tagd rec'; _complete_tagd; echo ${COMPREPLY[@]}");
    assertThat(box.sh("bash ../bash").ok().lines()).containsExactly("reconcile");
    box.write(
        "../zsh",
        "compdef() { }; _arguments() { print -l -- $@ }\n"
            + box.tagd("completion", "zsh").ok().out()
            + "\n_tagd_reconcile");
    assertThat(box.sh("zsh -f ../zsh").ok().out()).contains("--force[");
  }

  @Test
  void tagPointsOutCommonSlips() {
    Stream.of("1.jpg", "2.jpg").forEach(name -> box.write(name, name));
    box.tagd("tag", "1.jpg", "2.jpg").fails(2, "no tag is given");
    assertThat(box.tagd("tag", "1.jpg", "zip=01234", "-new").ok().error())
        .contains("there was no new to remove");
    box.tagd("tag", "1.jpg", "--", "2.jpg").ok();
    assertThat(box.own("1.jpg")).containsExactly("zip=01234", "2.jpg");
  }

  @Test
  void lsSaysWhenTheIndexIsBehind() {
    box.tagged("a", "1", "x");
    assertThat(box.tagd("ls", "a").ok().error()).isEmpty();
    box.write(".fstags", "a y\n");
    assertThat(box.tagd("ls", "a").ok().error()).contains("has changed since the last scan");
  }

  private Result edit(String text, String folder) {
    box.write("../edited", text);
    box.environment().put("EDITOR", "cp " + box.at("../edited"));
    return box.tagd("edit", folder);
  }
}
