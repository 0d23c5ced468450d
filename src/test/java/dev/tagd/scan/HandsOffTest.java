package dev.tagd.scan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Machine;
import dev.tagd.testing.Mode;
import dev.tagd.testing.Sandboxed;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In folders that belong to other programs, tagd writes only what a command names. */
class HandsOffTest extends Sandboxed {
  static Stream<Arguments> folders() {
    return Mode.withEach(
        "mkdir -p repo/.git|repo",
        "mkdir cache; touch cache/CACHEDIR.TAG|cache",
        "true|p/node_modules",
        "true|Some.app",
        "true|backup/daily.0");
  }

  @ParameterizedTest(name = "{0}: {2}")
  @MethodSource("folders")
  void aCopyThereShowsItsCopiesTagsAndIsNotWritten(Mode mode, String script, String folder) {
    box.tagged("mine", "the usual terms", "legal", "draft");
    mode.begin(box);
    box.sh(script).ok();
    box.write(folder + "/in/LICENSE", "the usual terms");
    box.tagd("reconcile").ok();
    box.tagd("tag", "mine", "-draft").ok();
    mode.lasts(
        box, () -> assertThat(box.tags(folder + "/in/LICENSE")).containsExactly("legal (copy)"));
    assertThat(box.sh("find . -name .fstags").lines()).containsExactly("./.fstags");
    assertThat(box.xdg(folder + "/in/LICENSE")).isNull();
  }

  @ParameterizedTest
  @EnumSource
  void itsSidecarsCountButNothingThatVanishesThereIsRemovedElsewhere(Mode mode) {
    box.mkdir("repo/.git");
    Stream.of("repo/a", "copy").forEach(name -> box.write(name, "same"));
    box.write("repo/.fstags", "a x y\n");
    mode.begin(box);
    box.write("repo/.fstags", "a y z\n");
    mode.noticed(box, () -> assertThat(box.own("repo/a")).containsExactly("x", "y", "z"));
    box.delete("repo/.fstags");
    mode.lasts(box, () -> assertThat(box.own("copy")).containsExactly("x", "y", "z"));
    assertThat(box.exists("repo/.fstags")).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void aTemplateIsNotWrittenAndSharesNoTags(Mode mode) {
    box.tagged("mine", "the usual terms", "legal");
    mode.begin(box);
    box.write("Templates/LICENSE", "the usual terms");
    box.tagd("reconcile").ok();
    box.tagd("tag", "mine", "signed").ok();
    mode.lasts(
        box,
        () -> {
          assertThat(box.own("mine")).containsExactly("legal", "signed");
          assertThat(box.tags("Templates/LICENSE")).isEmpty();
        });
    assertThat(box.exists("Templates/.fstags")).isFalse();
  }

  @Test
  void aSnapshotKeepsARemovedTagAndNeverGivesItBack() {
    box.write("../tagd.toml", "keep_missing = \"0s\"\n[[root]]\npath = \"r\"");
    box.tagged("live/a", "same", "draft", "v=1");
    box.sh("cp -a live daily.0").ok();
    box.tagd("reconcile").ok();
    box.tagd("tag", "live/a", "-draft", "v=2").ok();
    Machine.eventually(
        () -> {
          box.tagd("reconcile").ok();
          assertThat(box.unrecorded("live/.fstags")).isEqualTo("a v=2\n");
        });
    box.tagd("tag", "live/a", "more").ok();
    box.tagd("reconcile").ok();
    assertThat(box.own("live/a")).containsExactly("v=2", "more");
    assertThat(box.unrecorded("daily.0/.fstags")).isEqualTo("a draft v=1\n");
    assertThat(box.lines("conflicts")).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aCommandWritesThereWhatItNames(Mode mode) {
    box.mkdir("repo/.git");
    Stream.of("repo/a", "repo/twin", "copy").forEach(name -> box.write(name, "same"));
    mode.begin(box);
    box.tagd("tag", "repo/a", "x").ok();
    box.tagd("mv", "repo/a", "repo/b").ok();
    mode.lasts(
        box,
        () ->
            assertThat(box.unrecorded("repo/.fstags") + box.unrecorded(".fstags"))
                .isEqualTo("b x\ncopy x\n"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"rmdir repo/.git", "mv repo/in in"})
  void aFolderThatIsNoLongerHandsOffCatchesUp(String script) {
    box.mkdir("repo/.git");
    box.write("repo/in/a", "same");
    box.tagged("mine", "same", "x");
    Mode.RUNNING.begin(box);
    box.sh(script).ok();
    Mode.RUNNING.lasts(box, () -> assertThat(box.lines("find", "--direct", "x")).hasSize(2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      []                       | a.pdf own/b repo/c
      ["default", "own/"]      | a.pdf
      ["default", "!repo", "*.pdf"] | own/b repo/c
      """)
  void theConfigSaysWhichFoldersAndFiles(String globs, String written) {
    box.configure("hands_off = " + globs);
    Stream.of(".git", "repo/.git").forEach(box::mkdir);
    Stream.of("a.pdf", "own/b", "repo/c").forEach(name -> box.write(name, "same"));
    box.tagged("source", "same", "x");
    Mode.STOPPED.lasts(
        box,
        () ->
            assertThat(box.lines("find", "--direct", "x"))
                .containsExactly((written + " source").split(" ")));
  }
}
