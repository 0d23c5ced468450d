package dev.tagd.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tagd.fs.FilePath;
import dev.tagd.tag.TagKey;
import dev.tagd.testing.Sandboxed;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Every index that a release wrote opens whole. */
class SchemaVersionsTest extends Sandboxed {
  @Test
  void versionOneHasAllItHad() throws Exception {
    box.write("../tagd.toml", "[[root]]\npath = \"/library\"\n");
    box.write("../tagrc", "/s(?P<season>\\d)/\n");
    box.write("../ontology.txt", "cat :: mammal\n");
    box.mkdir("../state");
    try (Connection index =
        DriverManager.getConnection("jdbc:sqlite:" + box.path("../state/index.db"))) {
      index
          .createStatement()
          .executeUpdate(Files.readString(Path.of("src/test/resources/index-v1.sql")));
    }
    assumeTrue(!box.exists("/library"), "the fixture's root must be offline");
    for (int opened = 0; opened < 2; opened++) {
      assertThat(box.tagd("ls", "--json", "/library").ok().out())
          .isEqualTo(Files.readString(Path.of("src/test/resources/index-v1.jsonl")));
      assertThat(
              Stream.of("files", "duplicate_groups", "conflicts", "pending_writes")
                  .map(box.status()::number))
          .containsExactly(3L, 1L, 1L, 1L);
      assertThat(box.lines("find", "mammal", "season=2"))
          .containsExactly("/library/album/s2.jpg", "/library/copy.jpg");
      assertThat(box.lines("log"))
          .hasSizeGreaterThan(10)
          .contains("  /library/copy.jpg  -draft", "  /library/album/s2.jpg  -holiday (rejected)");
      box.tagd("scan").ok();
    }
    // The removal that was not merged yet, and the tags of the deleted file, still take effect.
    box.configure("[[root]]\npath = \"/library\"\n[reconcile]\nacross_owners = true");
    box.write("back", "gone\n");
    box.tagd("reconcile").ok();
    assertThat(box.own("back")).containsExactly("precious");
    try (Index index = Index.snapshot(box.at("../state"))) {
      assertThat(index.entries().at(new FilePath("/library/copy.jpg")).tagging().ledger().changes())
          .containsOnlyKeys(TagKey.of("draft"));
    }
  }
}
