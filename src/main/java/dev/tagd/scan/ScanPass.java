package dev.tagd.scan;

import dev.tagd.engine.Batch;
import dev.tagd.engine.IndexWriter;
import dev.tagd.fs.FilePath;
import dev.tagd.hash.Hashing;
import dev.tagd.index.Folder;
import dev.tagd.index.Place;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/**
 * Makes the index agree with some parts of the disk. A first scan, a rescan and a single event all
 * run through here. The tags of a file that needs a hash are decided once {@link Hashing} has that.
 */
public final class ScanPass {
  private final TreeScanner scanner;
  private final IndexWriter indexWriter;
  private final Set<Long> running;
  private final ScanMode mode;
  private final Batch batch = Batch.fromStores();

  ScanPass(TreeScanner scanner, Set<Long> running, ScanMode mode) {
    this.scanner = scanner;
    this.indexWriter = scanner.indexWriter();
    this.running = running;
    this.mode = mode;
  }

  /** Returns how many files it saw. */
  public long run(Collection<ScanRequest> requests) {
    PassState pass = compare(requests);
    new Decisions(scanner, pass::hasVisited, List.of()).run();
    scanBeside(pass);
    return pass.files();
  }

  /**
   * Scans some paths, and decides their tags at once. The small files among them are hashed first.
   */
  public void settle(Collection<FilePath> paths) {
    PassState pass = compare(ScanRequest.at(paths));
    scanner.hashing().hashNow(paths);
    new Decisions(scanner, pass::hasVisited, paths).run();
    scanBeside(pass);
  }

  /**
   * As {@link #run}, but leaves it to a wider pass, which follows at once, to find what is gone and
   * to decide.
   */
  public long visit(Collection<ScanRequest> requests) {
    PassState pass = walk(requests);
    scanBeside(pass);
    return pass.files();
  }

  /** Finds what has changed, and decides nothing. */
  PassState compare(Collection<ScanRequest> requests) {
    PassState pass = walk(requests);
    // Only now is it known what was deleted, and what merely moved.
    indexWriter.forEach(
        batch,
        indexWriter.read(index -> index.folders().in(Folder.State.LEAVING)),
        Departures::emptyFolder);
    if (pass.isFirstEver()) {
      // Its bare files have joined their contents undecided, and a command may have tagged a copy
      // meanwhile.
      indexWriter.update(batch, transaction -> transaction.index().due().markAllCopied());
    }
    return pass;
  }

  /** One that has gone is forgotten last, as it may turn up in another folder. */
  private void scanBeside(PassState pass) {
    List<Place> gone = new ArrayList<>();
    indexWriter.forEach(
        batch,
        pass.withBesideFiles(),
        (transaction, request) ->
            gone.addAll(new BesideScan(transaction, pass.progress(), request, id -> false).run()));
    indexWriter.forEach(batch, gone, BesideScan::noteGone);
  }

  private PassState walk(Collection<ScanRequest> requests) {
    PassState pass = new PassState(indexWriter, scanner.hashing(), mode, requests);
    running.add(batch.tick());
    try {
      indexWriter.repeat(
          batch,
          transaction -> pass.visitNext(visit -> new FolderVisit(transaction, pass, visit).run()));
    } finally {
      running.remove(batch.tick());
    }
    return pass;
  }
}
