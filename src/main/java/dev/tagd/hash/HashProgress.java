package dev.tagd.hash;

import dev.tagd.engine.IndexWriter;
import dev.tagd.fs.FilePath;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/** Counts what has been hashed, and tells of files that changed while they were read. */
public final class HashProgress {
  private final IndexWriter indexWriter;
  private final List<Consumer<FilePath>> listeners = new CopyOnWriteArrayList<>();
  private final LongAdder files = new LongAdder();
  private final LongAdder bytes = new LongAdder();

  HashProgress(IndexWriter indexWriter) {
    this.indexWriter = indexWriter;
  }

  /** How many files were hashed since the index was opened. */
  public long files() {
    return files.sum();
  }

  public long bytes() {
    return bytes.sum();
  }

  /** Runs work, and returns the paths that were found to be changing meanwhile. */
  public Set<FilePath> unsettledDuring(Runnable work) {
    Set<FilePath> paths = ConcurrentHashMap.newKeySet();
    Consumer<FilePath> listener = paths::add;
    listeners.add(listener);
    try {
      work.run();
    } finally {
      listeners.remove(listener);
    }
    return paths;
  }

  public void unsettled(FilePath path) {
    listeners.forEach(listener -> listener.accept(path));
    indexWriter.observer().unsettled(path);
  }

  public void countFile() {
    files.increment();
  }

  public void countBytes(long count) {
    if (indexWriter.lock().isClosed()) {
      throw new CancellationException("tagd is stopping");
    }
    bytes.add(count);
    indexWriter.observer().hashed(count);
  }
}
