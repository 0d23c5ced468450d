package dev.tagd.photo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.fs.FileStamp;
import dev.tagd.testing.Mode;
import dev.tagd.testing.Sandboxed;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MacsAndDolphinTest extends Sandboxed {
  @ParameterizedTest
  @EnumSource
  void finderTagsOnAStickAreReadAndNeverWritten(Mode mode) {
    box.configure("stores = [\"fstags\", \"appledouble\"]");
    box.write("stick/a.txt", "same");
    box.write("b.txt", "same");
    box.write("stick/._a.txt", Saves.appleDouble(List.of("Red\n6", "old")));
    box.write("._stick", Saves.appleDouble(List.of("trip")));
    mode.begin(box);
    assertThat(box.own("stick")).containsExactly("trip");
    box.write("stick/._a.txt", Saves.appleDouble(null));
    mode.noticed(
        box, () -> assertThat(box.doubts()).containsExactly("replaced stick/a.txt Red old"));
    box.write("stick/._a.txt", Saves.appleDouble(List.of("Red\n6", "new")));
    FileStamp written = box.stamp("stick/._a.txt");
    mode.noticed(box, () -> assertThat(box.own("stick/a.txt")).containsExactly("Red", "new"));
    assertThat(box.doubts()).isEmpty();
    box.tagd("tag", "stick/a.txt", "-new").ok();
    mode.lasts(
        box,
        () ->
            assertThat(box.tagd("ls", "--json", "b.txt").out())
                .contains("\"tags\":[{\"name\":\"Red\",\"color\":\"red\",\"origin\":\"own\"}]"));
    assertThat(box.stamp("stick/._a.txt")).isEqualTo(written);
    box.delete("stick/._a.txt");
    box.tagd("reconcile").ok();
    assertThat(box.own("stick/a.txt")).containsExactly("Red");
  }

  @Test
  void dolphinsStarsAndCommentGoBothWays() {
    box.requireAttributes();
    box.configure("stores = [\"fstags\", \"xdg\", \"baloo\", \"xmp\"]");
    box.write("a.jpg", "same");
    box.write("b.jpg", "same");
    box.setAttribute("a.jpg", "user.baloo.rating", "7".getBytes(UTF_8));
    box.setAttribute("a.jpg", "user.xdg.comment", "Two\nlines".getBytes(UTF_8));
    Mode.STOPPED.lasts(
        box,
        () ->
            assertThat(box.own("b.jpg"))
                .containsExactlyInAnyOrder("rating=3.5", "comment=Two\nlines"));
    assertThat(box.attribute("b.jpg", "user.baloo.rating")).isEqualTo("7");
    assertThat(box.attribute("b.jpg", "user.xdg.comment")).isEqualTo("Two\nlines");
    assertThat(box.xdg("b.jpg")).isNull();
    assertThat(box.read("b.jpg.xmp")).contains("<xmp:Rating>3<");
    box.setAttribute("b.jpg", "user.baloo.rating", null);
    box.tagd("reconcile").ok();
    assertThat(box.own("a.jpg")).containsExactly("comment=Two\nlines");
    box.tagd("tag", "a.jpg", "rating=-1").ok();
    assertThat(box.attribute("a.jpg", "user.baloo.rating")).isNull();
    assertThat(box.read("a.jpg.xmp")).contains("<xmp:Rating>-1<");
  }

  @Test
  void checkAndInitSuggestWhatTheySee() {
    box.requireAttributes();
    Stream.of("sub/a.jpg.xmp", "._b", "c").forEach(name -> box.write(name, "any"));
    box.setAttribute("c", "user.baloo.rating", "7".getBytes(UTF_8));
    String[] hints = {"add \"xmp\"", "add \"appledouble\"", "add \"baloo\""};
    assertThat(box.tagd("check").ok().error()).contains(hints);
    box.configure("stores = [\"xmp\", \"appledouble\", \"baloo\"]");
    assertThat(box.tagd("check").ok().error()).isEmpty();
    box.environment().remove("TAGD_CONFIG");
    assertThat(box.tagd("init", ".").ok().error()).contains(hints);
  }

  @Test
  void aNestedTagIsFoundByItsParents() {
    box.tagged("a", "one", "--", "Places/Atlantis/Old Harbour");
    box.tagged("b", "two", "placeship");
    assertThat(box.lines("find", "places")).containsExactly("a");
    assertThat(box.lines("find", "places/atlantis")).containsExactly("a");
    assertThat(box.lines("find", "-places")).containsExactly("b");
    box.tagd("test", "a", "places").ok();
    assertThat(box.tagd("test", "b", "places").code()).isOne();
  }
}
