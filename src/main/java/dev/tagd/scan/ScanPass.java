package dev.tagd.scan;

import dev.tagd.engine.Batch;
import dev.tagd.engine.IndexWriter;
import dev.tagd.hash.Hashing;
import dev.tagd.index.Folder;
import dev.tagd.index.Place;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/**
 * Makes the index agree with some parts of the disk. A first scan, a rescan and a single event all
 * run through here. Hashing is left to {@link Hashing}.
 */
public final class ScanPass {
  private final IndexWriter indexWriter;
  private final Hashing hashing;
  private final Set<Long> running;
  private final ScanMode mode;
  private final Batch batch = Batch.fromStores();

  ScanPass(IndexWriter indexWriter, Hashing hashing, Set<Long> running, ScanMode mode) {
    this.indexWriter = indexWriter;
    this.hashing = hashing;
    this.running = running;
    this.mode = mode;
  }

  /** Returns how many files it saw. */
  public long run(Collection<ScanRequest> requests) {
    PassState pass = walk(requests);
    // Only now is it known what was deleted, and what merely moved.
    indexWriter.forEach(
        batch,
        indexWriter.read(index -> index.folders().in(Folder.State.LEAVING)),
        Departures::emptyFolder);
    new Replacements(indexWriter, batch, running).resolve();
    scanBeside(pass);
    Hindsight.afterPass(indexWriter, batch);
    return pass.files();
  }

  /**
   * As {@link #run}, but leaves it to a wider pass, which follows at once, to find what is gone.
   */
  public long visit(Collection<ScanRequest> requests) {
    PassState pass = walk(requests);
    scanBeside(pass);
    return pass.files();
  }

  /** One that has gone is forgotten last, as it may turn up in another folder. */
  private void scanBeside(PassState pass) {
    List<Place> gone = new ArrayList<>();
    indexWriter.forEach(
        batch,
        pass.withBesideFiles(),
        (transaction, request) ->
            gone.addAll(new BesideScan(transaction, pass.progress(), request).run()));
    indexWriter.forEach(batch, gone, BesideScan::noteGone);
  }

  private PassState walk(Collection<ScanRequest> requests) {
    PassState pass = new PassState(indexWriter, hashing, mode, requests);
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
