package dev.tagd.write;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Mode;
import dev.tagd.testing.Sandboxed;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The index does not grow with time. */
class GrowthTest extends Sandboxed {
  private static final String ROWS =
      "SELECT (SELECT count(*) FROM entry) + (SELECT count(*) FROM journal_change) + (SELECT count(*) FROM journal_batch)";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo $i >.tmp; mv .tmp doc",
        "mv doc doc~; echo $i >doc; rm doc~",
        "mv doc* doc$i"
      })
  void savesAndRenamesLeaveOnlyAFewRows(String script) {
    box.tagged("doc", "first", "keep", "v=1");
    List<Long> rows = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      box.sh("i=" + i + "; " + script).ok();
      box.tagd("reconcile").ok();
      rows.add(box.sql(ROWS));
    }
    assertThat(rows.get(11)).isEqualTo(rows.get(7));
    assertThat(box.lines("find", "keep", "v=1")).hasSize(1);
    box.tagd("undo").ok();
    assertThat(box.lines("find", "keep")).isEmpty();
  }

  @Test
  void anOldVersionStillPassesItsTagsToItsCopy() {
    box.tagged("doc", "first", "keep");
    box.write("backup", "first");
    box.tagd("scan").ok();
    for (int i = 0; i < 8; i++) {
      box.sh("echo " + i + " >.tmp; mv .tmp doc").ok();
      box.tagd("scan").ok();
    }
    Mode.STOPPED.lasts(box, () -> assertThat(box.own("backup")).containsExactly("keep"));
  }

  @Test
  void theJournalKeepsItsSpanAndUsesNoIdTwice() {
    box.tagged("a", "1", "old");
    box.tagd("tag", "a", "newer").ok();
    box.sql("UPDATE journal_batch SET time = time - 400 * 86400000000 WHERE id = 1");
    box.tagd("reconcile").ok();
    assertThat(box.tagd("log").out()).contains("+newer").doesNotContain("+old");
    box.write("../tagd.toml", "keep_journal = \"0\"\n[[root]]\npath = \"r\"");
    box.tagd("reconcile").ok();
    box.tagd("tag", "a", "newest").ok();
    box.tagd("reconcile").ok();
    assertThat(box.tagd("log", "--json").json())
        .extracting(batch -> batch.number("id"))
        .containsExactly(3L);
    assertThat(box.own("a")).containsExactly("old", "newer", "newest");
  }

  @Test
  void aListingsHashIsKeptWhileListingsUseIt() {
    box.write("../drive/used", "1");
    box.write("../drive/deleted", "2");
    box.tagd("hashindex", "ls", "../drive").ok();
    box.delete("../drive/deleted");
    for (long left : List.of(2L, 1L)) {
      box.sql("UPDATE hash_cache SET used = used - 60 * 86400000000");
      box.tagd("hashindex", "ls", "../drive").ok();
      box.tagd("reconcile").ok();
      assertThat(box.sql("SELECT count(*) FROM hash_cache")).isEqualTo(left);
    }
  }
}
