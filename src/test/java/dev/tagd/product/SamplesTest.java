package dev.tagd.product;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.fs.FileStamp;
import dev.tagd.ontology.Ontology;
import dev.tagd.tag.Json;
import dev.tagd.tag.TagLine;
import dev.tagd.testing.Machine;
import dev.tagd.testing.Mode;
import dev.tagd.testing.Node;
import dev.tagd.testing.Result;
import dev.tagd.testing.Sandbox;
import dev.tagd.testing.Sandboxed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that other programs wrote, and what those programs make of them. */
class SamplesTest extends Sandboxed {
  @Test
  void sidecarOfCsFstagsIsReadWholeAndEditedOnOneLineOnly() throws IOException {
    String original = Files.readString(Machine.sample("fstags/written-by-cs-fstags.txt"));
    List<String> names =
        List.of(
            "#hash.txt",
            "1.10",
            "2019",
            "café.txt",
            "new\nline",
            "plain.txt",
            "quo\"te.txt",
            "with space.txt");
    names.forEach(name -> box.write(name, name));
    box.write("series-name/x", "x");
    box.write(".fstags", original);
    box.tagd("reconcile").ok();
    assertThat(box.unrecorded(".fstags")).isEqualTo(original);
    names.forEach(name -> assertThat(box.own(name)).contains("keep", "n=3"));
    assertThat(box.own("plain.txt"))
        .contains(
            "d=2024-03-05",
            "f=1.5",
            "l=[\"a\",1]",
            "m={\"k\":true}",
            "s=007",
            "z=7",
            "t=true",
            "uni=naïve");
    assertThat(box.tagd("ls", "--json", "with space.txt").out())
        .contains("{\"name\":\"Prio 1\",\"color\":\"red\",\"origin\":\"own\"}")
        .doesNotContain("tagd.style");
    assertThat(box.tags("series-name/x"))
        .containsExactly("sf (folder)", "series.title=Series Full Name (folder)");
    box.tagd("tag", "2019", "added").ok();
    assertThat(box.unrecorded(".fstags"))
        .isEqualTo(original.replaceFirst("(?m)^\"2019\".*$", "$0 added"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sections.rc|deep-space--s02e03--the-long-way.mp4|season=2 episode=3 series_lc=\"deep-space\" series=\"Deep Space\" episode_title_lc=\"the-long-way\" episode_title=\"The Long Way\" title=\"The Long Way\"",
        "sections.rc|IMG_2024-03-05_1.jpg|taken_date=\"2024-03-05\" taken=2024-03-05",
        "sections.rc|Invoice 5 Mar 2024 no 007.pdf|due_date=2024-03-05 number=\"007\"",
        "sections.rc|flyer 20% off.png|discount=20",
        "lines.rc|invoice 2024-03-05 no 007.pdf|invoice_day=\"2024-03-05\" invoice_no=7",
        "lines.rc|a--s02e03--b|season=2 episode=3"
      })
  void rcFilesInferWhatCsFstagsDoes(String file, String name, String tags) throws IOException {
    box.write("../tagrc", Files.readAllBytes(Machine.sample("rc/" + file)));
    assertThat(TagLine.parse(box.lines("rules", "test", "-o", "{tags}", name).get(0)).tags())
        .containsExactlyInAnyOrderElementsOf(TagLine.parse(tags).tags());
  }

  @ParameterizedTest
  @CsvSource({"Animals, 40", "Meals, 120", "Music, 120"})
  void analysesMatchTaggingLibrary(String name, int count) throws IOException {
    Path file = Machine.sample("ontology/" + name + ".txt");
    Ontology ontology = Ontology.parse(Files.readString(file));
    List<String> cases = Files.readAllLines(Machine.sample("ontology/" + name + ".expected.jsonl"));
    assertThat(cases).hasSize(count);
    for (String line : cases) {
      Node expected = new Node(Json.parse(line));
      List<String> args =
          new ArrayList<>(List.of("ontology", "analyze", "--json", "--file", file.toString()));
      expected.get("rejected").texts().forEach(tag -> args.addAll(List.of("--reject", tag)));
      args.addAll(expected.get("tags").texts());
      Node actual = box.tagd(args.toArray(String[]::new)).ok().json().get(0);
      Stream.of("normalized", "effective", "present_but_rejected", "missing")
          .forEach(
              field ->
                  assertThat(actual.text(field))
                      .as("%s of %s", field, line)
                      .isEqualTo(expected.text(field)));
      assertThat(actual.get("violations").list())
          .as(line)
          .hasSize((int) expected.number("violations"));
      Set<String> allowed = new HashSet<>(expected.get("suggested").texts());
      expected
          .get("missing")
          .list()
          .forEach(
              set ->
                  set.texts()
                      .forEach(
                          missing ->
                              ontology.children(missing).stream()
                                  .filter(child -> !ontology.isAbstract(child))
                                  .forEach(allowed::add)));
      assertThat(actual.get("suggested").texts())
          .as(line)
          .containsAll(expected.get("suggested").texts())
          .isSubsetOf(allowed);
    }
  }

  @Test
  void finderValuesOfRealMacsDecode() throws IOException {
    box.requireAttributes();
    box.configure("stores = [\"fstags\", \"finder\"]");
    List<String> rows =
        Files.readAllLines(Machine.sample("finder-values.tsv")).stream().skip(1).toList();
    assertThat(rows).isNotEmpty();
    for (String row : rows) {
      String[] cells = row.split("\t");
      box.write("f", row);
      box.setAttribute("f", Sandbox.FINDER, HexFormat.of().parseHex(cells[0]));
      List<Node> tags = box.tagd("ls", "--json", "f").ok().json().get(0).get("tags").list();
      assertThat(
              tags.stream().map(tag -> tag.text("name")).collect(Collectors.joining(", "))
                  + " ("
                  + Objects.requireNonNullElse(tags.get(0).text("color"), "no colour")
                  + ")")
          .isEqualTo(cells[1]);
    }
  }

  @Test
  void tmsuDatabaseImportsWhole() throws Exception {
    box.mkdir(".tmsu");
    try (Connection tmsu = DriverManager.getConnection("jdbc:sqlite:" + box.path(".tmsu/db"))) {
      tmsu.createStatement().executeUpdate(Files.readString(Machine.sample("tmsu.sql")));
    }
    Stream.of("music/a.mp3", "music/b, live.mp3", "c.txt").forEach(name -> box.write(name, name));
    assertThat(box.lines("import", "tmsu", "-n", ".tmsu/db")).contains("c.txt  +draft");
    assertThat(box.exists(".fstags")).isFalse();
    FileStamp before = box.stamp(".tmsu/db");
    Result result = box.tagd("import", "tmsu", ".tmsu/db").ok();
    assertThat(result.lines()).containsExactly("mp3 -> music");
    assertThat(result.error()).contains("year=1999 -> nineties");
    assertThat(box.stamp(".tmsu/db")).isEqualTo(before);
    Mode.STOPPED.lasts(
        box,
        () ->
            assertThat(
                    Stream.of("music/a.mp3", "music/b, live.mp3", "music", "c.txt").map(box::own))
                .containsExactly(
                    List.of("mp3", "year=1999", "big band"),
                    List.of("mp3", "artist=[\"Ann\",\"Bo\"]"),
                    List.of("favourite"),
                    List.of("draft")));
  }
}
