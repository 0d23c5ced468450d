package dev.tagd.identity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStamp;
import dev.tagd.fs.FileStat;
import dev.tagd.index.Absence;
import dev.tagd.index.Content;
import dev.tagd.index.Entry;
import dev.tagd.index.Folder;
import dev.tagd.index.Index;
import dev.tagd.testing.Sandboxed;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The decisions alone, without a disk. */
class DecisionsTest extends Sandboxed {
  private Index index;
  private Folder folder;

  @BeforeEach
  void openIndex() {
    box.mkdir("../state");
    index = Index.open(box.at("../state"));
    folder = index.folders().create(new FilePath("/d"), new Folder.Identity(1, 1, false));
  }

  @AfterEach
  void closeIndex() {
    index.close();
  }

  @ParameterizedTest
  @CsvSource({
    "IN_PLACE, 2, false",
    "GONE, 2, true",
    "REPLACED, 2, true",
    "GONE_EARLIER, 2, true",
    "GONE_WITH_FOLDER, 1, true",
    "GONE_WITH_FOLDER, 2, false"
  })
  void aKnownInodeHasMovedOnlyIfItsOldNameIsSurelyGone(
      Whereabouts whereabouts, int links, boolean moved) {
    Entry known = entry("a", 5, 1);
    assertThat(
            sighting("b", known, links)
                .movedEntry(List.of(new Sighting.Candidate(known, whereabouts)))
                .isPresent())
        .isEqualTo(moved);
  }

  @ParameterizedTest
  @CsvSource({"a.txt~, TAGS", "a.txt.1, TAGS", "b.txt, LINE", "a.txt, NOTHING"})
  void aFileThatBecomesABackupLeavesItsTagsForTheNewVersion(String name, Sighting.Trace trace) {
    Entry known = entry("a.txt", 5, 1);
    assertThat(sighting(name, known, 1).traceOf(known)).isEqualTo(trace);
  }

  @Test
  void filesThatTradePlacesAreNoSaves() {
    Replacement first = new Replacement(replaced("a", 5), entry("a", 7, 3));
    Replacement.Exchanges exchanges = new Replacement.Exchanges();
    exchanges.add(first);
    assertThat(first.judge(exchanges, List.of())).isEqualTo(Replacement.Verdict.SAVED);
    exchanges.add(new Replacement(replaced("b", 7), entry("b", 5, 3)));
    assertThat(first.judge(exchanges, List.of())).isEqualTo(Replacement.Verdict.TRADED);
  }

  @Test
  void aMissingFileIsMatchedWithANewerCopyOfItsNameFirst() {
    Entry old = entry("a", 5, 2);
    old.setMissing(Absence.since(3));
    Entry namesake = entry("a", 5, 3);
    assertThat(
            ContentMatch.ofFiles(
                List.of(old), List.of(entry("other", 5, 3), namesake), place -> false))
        .containsExactly(new ContentMatch(old, namesake));
    assertThat(ContentMatch.ofFiles(List.of(old), List.of(entry("older", 5, 1)), place -> false))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"b, 2, SAVED", "b, 60, MOVED", "a.bak, 60, SAVED"})
  void aFreshFileIsASaveOnlyIfTheOldOneHasJustMadeWay(
      String renamedTo, int secondsLater, Replacement.Verdict verdict) {
    Entry renamed = entry(renamedTo, 5, 1);
    Entry old = replaced("a", 5);
    old.changeAbsence(absence -> absence.withHeir(renamed.id()));
    Entry fresh = entry("a", 7, 3);
    long time = TimeUnit.SECONDS.toNanos(secondsLater);
    fresh.setStamp(new FileStamp(7, time, time, 99, time), 0);
    assertThat(new Replacement(old, fresh).judge(new Replacement.Exchanges(), List.of(renamed)))
        .isEqualTo(verdict);
  }

  private Entry replaced(String name, long size) {
    Entry entry = entry(name, size, 1);
    entry.setMissing(new Absence(2, true, OptionalLong.of(3), OptionalLong.empty()));
    return entry;
  }

  private Entry entry(String name, long size, long since) {
    Entry entry =
        new Entry(
            folder.place(name),
            false,
            new FileStamp(size, 1, 1, size + since, 1),
            0,
            new Content(null, Content.State.WANTED, since, since));
    index.entries().save(entry);
    return entry;
  }

  private Sighting sighting(String name, Entry of, int links) {
    return new Sighting(folder.place(name), new FileStat(of.stamp(), 0100644, 0, 0, 1, links));
  }
}
