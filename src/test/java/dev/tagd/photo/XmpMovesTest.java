package dev.tagd.photo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Machine;
import dev.tagd.testing.Mode;
import dev.tagd.testing.Trees;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class XmpMovesTest extends WithXmp {
  @ParameterizedTest
  @CsvSource({
    "a.xmp, a.CR2 a.jpg, '', a.CR2",
    "a.xmp, a.CR2 a.JPG, jpg, a.JPG",
    "a.xmp, a.jpg, CR2,",
    "a.xmp, a.jpg a.mov, '', a.jpg",
    "a.xmp, a.jpg a.png, '',",
    "a.jpg.xmp, a.CR2 a.jpg, '', a.jpg",
    "a_01.jpg.xmp, a.jpg, '', a.jpg",
    "a_01.jpg.xmp, a.jpg a_01.jpg, '', a_01.jpg",
    "a.txt.xmp, a.txt, '',"
  })
  void aSidecarIsAboutTheRightFile(
      String sidecar, String files, String forExtension, String owner) {
    Stream.of(files.split(" ")).forEach(name -> box.write(name, "content " + name));
    box.write(
        sidecar,
        Saves.packet(
            "any",
            "photoshop:SidecarForExtension='" + forExtension + "'",
            Saves.list("dc:subject", "Bag", Stream.of("x"))));
    reconcile();
    assertThat(box.lines("find", "x")).isEqualTo(owner == null ? List.of() : List.of(owner));
  }

  @Test
  void aNumberedVersionKeepsItsKeywordsAndRatingToItself() {
    imported("a.jpg", 4, "both");
    box.write("a_01.jpg.xmp", Saves.darktable(2, "both", "mono"));
    box.tagd("tag", "a.jpg", "ours").ok();
    assertThat(box.own("a.jpg")).containsExactlyInAnyOrder("both", "mono", "ours", "rating=4");
    assertThat(said("a.jpg.xmp").all().toString()).isEqualTo("both ours rating=4");
    assertThat(box.read("a_01.jpg.xmp")).isEqualTo(Saves.darktable(2, "both", "mono"));
  }

  @ParameterizedTest
  @EnumSource
  void sidecarsFollowAPictureThatIsMovedWithoutThem(Mode mode) {
    imported("a.jpg", 3, "x");
    box.write("a_01.jpg.xmp", Saves.darktable(2));
    mode.begin(box);
    box.move("a.jpg", "sub/b.jpg");
    if (mode == Mode.STOPPED) {
      reconcile();
    }
    Machine.eventually(
        () ->
            assertThat(sidecars())
                .isEqualTo(
                    Map.of(
                        "sub/b.jpg.xmp",
                        Saves.darktable(3, "x"),
                        "sub/b_01.jpg.xmp",
                        Saves.darktable(2))));
    mode.lasts(box, () -> assertThat(box.own("sub/b.jpg")).containsExactly("x", "rating=3"));
  }

  @Test
  void aSidecarThatIsMovedAheadIsNotMadeAgainToBeMovedOverIt() {
    imported("a.jpg", 3, "x");
    reconcile();
    box.move("a.jpg.xmp", "sub/a.jpg.xmp");
    reconcile();
    reconcile();
    assertThat(box.exists("a.jpg.xmp")).isFalse();
    box.move("a.jpg", "sub/a.jpg");
    reconcile();
    assertThat(sidecars()).isEqualTo(Map.of("sub/a.jpg.xmp", Saves.darktable(3, "x")));
    box.delete("sub/a.jpg.xmp");
    box.tagd("tag", "sub/a.jpg", "y").ok();
    assertThat(nested("sub/a.jpg.xmp")).containsExactly("x", "y");
  }

  @Test
  void picturesThatExchangeNamesExchangeSidecars() {
    imported("a.jpg", 3, "x");
    imported("b.jpg", 4, "y");
    reconcile();
    box.move("a.jpg", "c.jpg");
    box.move("b.jpg", "a.jpg");
    box.move("c.jpg", "b.jpg");
    Mode.STOPPED.lasts(
        box,
        () -> {
          assertThat(sidecars())
              .isEqualTo(
                  Map.of(
                      "b.jpg.xmp", Saves.darktable(3, "x"), "a.jpg.xmp", Saves.darktable(4, "y")));
          assertThat(box.own("a.jpg")).containsExactly("y", "rating=4");
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.jpg_original", "a.old.jpg"})
  void aSaveLeavesTheSidecarWithTheName(String backup) {
    imported("a.jpg", 3, "x");
    reconcile();
    box.move("a.jpg", backup);
    box.write("a.jpg", "edited");
    reconcile();
    assertThat(box.read("a.jpg.xmp")).isEqualTo(Saves.darktable(3, "x"));
    assertThat(box.own("a.jpg")).containsExactly("x", "rating=3");
    assertThat(box.doubts()).isEmpty();
  }

  @Test
  void aStrangerGetsNothingFromASidecarThatWasLeftBehind() {
    imported("a.jpg", 3, "x");
    reconcile();
    box.delete("a.jpg");
    reconcile();
    box.write("a.jpg", "a stranger");
    reconcile();
    assertThat(box.own("a.jpg")).isEmpty();
    assertThat(box.doubts()).containsExactly("displaced a.jpg x rating");
    assertThat(box.read("a.jpg.xmp")).isEqualTo(Saves.darktable(3, "x"));
  }

  @Test
  void aSidecarThatIsMovedAlongIsStillJudgedByItsPast() {
    imported("a.jpg", 2);
    box.tagd("tag", "a.jpg", "rating=5").ok();
    box.move("a.jpg", "z/a.jpg");
    box.move("a.jpg.xmp", "z/a.jpg.xmp");
    reconcile();
    box.write("z/a.jpg.xmp", Saves.darktable(2));
    reconcile();
    assertThat(box.own("z/a.jpg")).containsExactly("rating=5");
  }

  @ParameterizedTest
  @CsvSource({
    "mv a.jpg b.jpg, b.jpg.xmp",
    "mv a.jpg a.jpg.xmp sub, sub/a.jpg.xmp",
    "cp a.jpg sub, a.jpg.xmp sub/a.jpg.xmp",
    "mv a.jpg ../out, ../out/a.jpg.xmp",
    "rename -o {x}{file.ext} a.jpg a.jpg.xmp, x.jpg.xmp"
  })
  void commandsTakeItAlong(String command, String places) {
    imported("a.jpg", 3, "x");
    box.mkdir("sub");
    box.mkdir("../out");
    box.tagd(command.split(" ")).ok();
    reconcile();
    assertThat(places.split(" "))
        .allMatch(place -> box.read(place).equals(Saves.darktable(3, "x")));
    assertThat(sidecars().keySet()).isSubsetOf(places.split(" "));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneWhosePictureIsReplacedIsSetAside(boolean byTagd) {
    imported("a.jpg", 3, "x");
    imported("b.jpg", 3, "y");
    box.write("b.jpg.left-behind.xmp", "earlier");
    reconcile();
    if (byTagd) {
      assertThat(box.tagd("mv", "-f", "a.jpg", "b.jpg").ok().error()).contains("is now called");
    } else {
      box.delete("b.jpg");
      box.move("a.jpg", "b.jpg");
    }
    Mode.STOPPED.lasts(
        box,
        () -> {
          assertThat(sidecars())
              .isEqualTo(
                  Map.of(
                      "b.jpg.xmp",
                      Saves.darktable(3, "x"),
                      "b.jpg.left-behind.xmp",
                      "earlier",
                      "b.jpg.left-behind-2.xmp",
                      Saves.darktable(3, "y")));
          assertThat(box.own("b.jpg")).containsExactly("x", "rating=3");
        });
  }

  @Test
  void oneThatIsAnotherPicturesIsNot() {
    Map.of(
            "a.CR2",
            "one",
            "a.xmp",
            Saves.darktable(3, "x"),
            "b.jpg",
            "two",
            "b.xmp",
            Saves.darktable(4, "y"))
        .forEach(box::write);
    box.tagd("mv", "a.CR2", "b.CR2").fails(1, "never replaced");
    assertThat(box.read("a.xmp")).isEqualTo(Saves.darktable(3, "x"));
    assertThat(nested("b.xmp")).contains("y");
  }

  @Test
  void rearrangeTakesThemThroughAnExchangeOfNames() {
    Map.of(
            "a.CR2",
            "one",
            "b.CR2",
            "two",
            "../model/a.CR2",
            "two",
            "../model/b.CR2",
            "one",
            "a.xmp",
            Saves.darktable(3, "x"),
            "b.xmp",
            Saves.darktable(4, "y"))
        .forEach(box::write);
    reconcile();
    box.tagd("hashindex", "rearrange", "--mv", "../model", ".").ok();
    assertThat(sidecars())
        .isEqualTo(Map.of("b.xmp", Saves.darktable(3, "x"), "a.xmp", Saves.darktable(4, "y")));
    assertThat(box.own("a.CR2")).containsExactly("y", "rating=4");
  }

  private Map<String, String> sidecars() {
    Map<String, String> all = Trees.describe(box.at("."));
    all.keySet().removeIf(name -> !name.endsWith(".xmp"));
    return all;
  }

  @Test
  void anExportDoesNotTakeTheSidecarOfAVersion() {
    imported("a.jpg", 3, "cat");
    box.write("a_01.jpg.xmp", Saves.darktable(2, "mono"));
    box.date("a_01.jpg.xmp", Duration.ofMinutes(-1));
    reconcile();
    box.tagged("a_01.jpg", "an export", "print");
    reconcile();
    box.move("a_01.jpg", "out/print.jpg");
    Mode.STOPPED.lasts(
        box,
        () -> {
          assertThat(box.own("out/print.jpg")).containsExactly("print");
          assertThat(box.read("a_01.jpg.xmp")).isEqualTo(Saves.darktable(2, "mono"));
        });
  }

  @Test
  void aRawThatIsMovedBesideAJpegDoesNotTakeItsSidecar() {
    box.tagged("y.CR2", "a raw", "birds");
    box.write("q.jpg", "a picture");
    box.write("q.xmp", Saves.darktable(4, "wedding"));
    reconcile();
    box.move("y.CR2", "q.CR2");
    reconcile();
    assertThat(box.own("q.CR2")).containsExactly("birds");
    assertThat(box.read("q.xmp")).isEqualTo(Saves.darktable(4, "wedding"));
  }

  @Test
  void aPictureFromACardIsNoSaveOfOneThatWasJustRenamed() {
    imported("a.jpg", 3, "x");
    reconcile();
    box.move("a.jpg", "bride.jpg");
    box.write("a.jpg", "from a card");
    box.date("a.jpg", Duration.ofHours(-1));
    Mode.STOPPED.lasts(
        box,
        () -> {
          assertThat(box.own("a.jpg")).isEmpty();
          assertThat(sidecars()).isEqualTo(Map.of("bride.jpg.xmp", Saves.darktable(3, "x")));
        });
  }

  @Test
  void aSidecarGoesToTheCopyThatIsLeftWhenItsPictureIsTakenAway() {
    imported("a.jpg", 3, "harbour");
    reconcile();
    String edits = box.read("a.jpg.xmp");
    box.write("backup/a.jpg", "picture a.jpg");
    box.move("a.jpg", "../away");
    box.tagd("scan").ok();
    box.move("../away", "sorted/a.jpg");
    reconcile();
    assertThat(box.read("backup/a.jpg.xmp")).isEqualTo(edits);
    assertThat(box.own("sorted/a.jpg")).containsExactlyInAnyOrder("harbour", "rating=3");
  }
}
