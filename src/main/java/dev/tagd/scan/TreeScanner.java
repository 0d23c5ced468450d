package dev.tagd.scan;

import dev.tagd.engine.IndexWriter;
import dev.tagd.fs.FilePath;
import dev.tagd.hash.Hashing;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Brings the index up to date with the disk. It owns the threads that hash what a scan finds. */
public final class TreeScanner implements AutoCloseable {
  private final IndexWriter indexWriter;
  private final Hashing hashing;

  /** The ticks of the passes that are under way. */
  private final Set<Long> running = ConcurrentHashMap.newKeySet();

  public TreeScanner(IndexWriter indexWriter) {
    this.indexWriter = indexWriter;
    this.hashing = new Hashing(indexWriter);
  }

  public IndexWriter indexWriter() {
    return indexWriter;
  }

  public Hashing hashing() {
    return hashing;
  }

  /** Runs an ordinary pass, and returns how many files it saw. It does not wait for hashes. */
  public long scan(Collection<ScanRequest> requests) {
    return pass(ScanMode.NORMAL).run(requests);
  }

  public ScanPass pass(ScanMode mode) {
    return new ScanPass(this, running, mode);
  }

  /** See {@link ScanPass#settle}. */
  public void settle(Collection<FilePath> paths) {
    pass(ScanMode.NORMAL).settle(paths);
  }

  /** Decides the tags of all files that have got their hashes since they were scanned. */
  public void decide() {
    new Decisions(this, folder -> true, List.of()).run();
  }

  /** Whether the pass of a tick may yet find where a file has gone. */
  boolean isUnderWay(long tick) {
    return running.contains(tick);
  }

  /** Closes the index, and lets the hashing threads end. */
  @Override
  public void close() {
    try {
      indexWriter.close();
    } finally {
      hashing.wake();
    }
  }
}
