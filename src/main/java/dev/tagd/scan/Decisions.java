package dev.tagd.scan;

import dev.tagd.decide.LineReading;
import dev.tagd.engine.AllCores;
import dev.tagd.engine.Batch;
import dev.tagd.engine.Brake;
import dev.tagd.engine.IndexWriter;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.hash.HashProgress;
import dev.tagd.index.Entry;
import dev.tagd.index.Folder;
import dev.tagd.index.Index;
import dev.tagd.state.ContentKey;
import dev.tagd.state.Mark;
import dev.tagd.tag.Chunks;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Works through the entries whose tags are undecided, and the sidecars that have changed. Stores
 * are read on all cores and outside the lock, and are checked as the result is entered.
 *
 * <p>The first sweep merges all new records, which make contents known. Only then is new content
 * guessed at.
 */
final class Decisions {
  private static final int SWEEPS = 5;
  private static final int FOLDERS_AT_ONCE = 32;

  private final TreeScanner scanner;
  private final IndexWriter indexWriter;
  private final Predicate<FilePath> scope;
  private final Map<FilePath, Set<String>> forced = new HashMap<>();
  private final Batch batch = Batch.fromStores();
  private final Set<Mark> concurrent = new HashSet<>();
  private boolean decidedAny;

  /**
   * Decides in some folders.
   *
   * @param atOnce the paths that wait for nothing, not even their hashes
   */
  Decisions(TreeScanner scanner, Predicate<FilePath> scope, Collection<FilePath> atOnce) {
    this.scanner = scanner;
    this.indexWriter = scanner.indexWriter();
    this.scope = scope;
    atOnce.forEach(
        path -> forced.computeIfAbsent(path.parent(), folder -> new HashSet<>()).add(path.name()));
  }

  void run() {
    for (int number = 1; number <= SWEEPS; number++) {
      Set<FilePath> folders = new TreeSet<>(forced.keySet());
      indexWriter.read(index -> index.undecided().folders()).stream()
          .filter(scope)
          .forEach(folders::add);
      Sweep sweep = new Sweep(number > 1 || folders.size() == 1, number == SWEEPS);
      for (List<FilePath> page : Chunks.of(List.copyOf(folders), FOLDERS_AT_ONCE)) {
        indexWriter.claims().holding(page, () -> decide(page, sweep));
      }
      if (!sweep.stale.isEmpty()) {
        scanner.pass(ScanMode.NORMAL).compare(sweep.stale);
      }
      if (!sweep.again) {
        break;
      }
    }
    if (decidedAny) {
      ContentMoves.run(indexWriter, batch);
      Brake.checkOutsideRemovals(indexWriter);
    }
    indexWriter.forEach(
        batch,
        indexWriter.read(index -> index.doubts().moot()),
        (transaction, doubt) -> transaction.index().doubts().close(doubt));
  }

  private void decide(List<FilePath> page, Sweep sweep) {
    List<StoresReading> readings =
        indexWriter.read(
            index ->
                page.stream()
                    .map(index.folders()::at)
                    .filter(folder -> folder != null && folder.state() == Folder.State.PRESENT)
                    .map(
                        folder ->
                            new StoresReading(
                                index,
                                indexWriter.settings(),
                                folder,
                                forced.getOrDefault(folder.path(), Set.of())))
                    .filter(reading -> !reading.isEmpty())
                    .toList());
    AllCores.each(readings, StoresReading::read);
    indexWriter.forEach(
        batch,
        readings,
        (transaction, reading) -> new FolderDecision(transaction, reading, sweep).run());
  }

  /** One time through the folders. */
  final class Sweep {
    private final boolean guesses;
    private final boolean last;
    private final List<ScanRequest> stale = new ArrayList<>();
    private final Set<Long> touched = new HashSet<>();
    private @Nullable Set<Long> unhashedSizes;
    private boolean again;

    Sweep(boolean guesses, boolean last) {
      this.guesses = guesses;
      this.last = last;
    }

    /** Whether an entry needs a guess, for which not all the evidence is in yet. */
    boolean mustWait(
        Transaction transaction, Entry entry, boolean hasPredecessor, @Nullable LineReading line) {
      ContentHash hash = entry.groupHash();
      ContentKey content = hash == null ? null : transaction.contentOf(entry, hash);
      ContentKey before =
          entry.tags().content() != null
              ? entry.tags().content()
              : line != null ? line.content() : null;
      if (!hasPredecessor && (content == null || before == null || before.equals(content))) {
        return false;
      }
      if (!guesses) {
        again = true;
        return true;
      }
      if (forced
          .getOrDefault(entry.place().folderPath(), Set.of())
          .contains(entry.place().name())) {
        return false;
      }
      Index index = transaction.index();
      if (scanner.isUnderWay(entry.content().changedAt())) {
        return true;
      }
      if (content == null || index.contents().facts(content).isPresent()) {
        return false;
      }
      unhashedSizes = unhashedSizes != null ? unhashedSizes : index.undecided().unhashedSizes();
      boolean later =
          !last
              && index
                  .undecided()
                  .earliestCopyOf(entry)
                  .filter(copy -> copy.stamp().filledAt() < entry.stamp().filledAt())
                  .isPresent();
      again |= later;
      return later || unhashedSizes.contains(entry.stamp().size());
    }

    void scanAgain(ScanRequest request) {
      stale.add(request);
      again = true;
      if (last) {
        progress().unsettled(indexWriter.settings().sidecarIn(request.folder()));
      }
    }

    void repeat() {
      again = true;
    }

    void noteDecided() {
      decidedAny = true;
    }

    void noteTouched(Entry entry) {
      touched.add(entry.id());
    }

    boolean hasTouched(Entry entry) {
      return touched.contains(entry.id());
    }

    Set<Mark> concurrent() {
      return concurrent;
    }

    HashProgress progress() {
      return scanner.hashing().progress();
    }
  }
}
