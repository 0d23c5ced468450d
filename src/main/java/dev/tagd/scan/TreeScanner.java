package dev.tagd.scan;

import dev.tagd.engine.IndexWriter;
import dev.tagd.fs.FilePath;
import dev.tagd.hash.Hashing;
import java.util.Collection;
import java.util.List;

/** Brings the index up to date with the disk. It owns the threads that hash what a scan finds. */
public final class TreeScanner implements AutoCloseable {
  private final IndexWriter indexWriter;
  private final Hashing hashing;
  private final Walker walker;

  public TreeScanner(IndexWriter indexWriter) {
    this.indexWriter = indexWriter;
    this.hashing = new Hashing(indexWriter);
    this.walker = new Walker(indexWriter, hashing);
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
    return new ScanPass(walker, mode);
  }

  /** See {@link ScanPass#settle}. */
  public void settle(Collection<FilePath> paths) {
    pass(ScanMode.NORMAL).settle(paths);
  }

  /** Decides the tags of all files that have got their hashes since they were scanned. */
  public void decide() {
    new Decisions(walker, folder -> true, List.of()).run();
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
