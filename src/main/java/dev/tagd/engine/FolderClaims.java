package dev.tagd.engine;

import dev.tagd.fs.FilePath;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CancellationException;

/**
 * The folders whose stores some thread is reading or writing, outside the index's lock. So no
 * reader takes a write that is under way for an edit.
 */
public final class FolderClaims {
  private final Set<FilePath> claimed = new HashSet<>();

  /** Runs work once no other has any of some folders. The caller must not hold the index's lock. */
  public void holding(Collection<FilePath> folders, Runnable work) {
    claim(folders);
    try {
      work.run();
    } finally {
      release(folders);
    }
  }

  private synchronized void claim(Collection<FilePath> folders) {
    try {
      while (folders.stream().anyMatch(claimed::contains)) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
    claimed.addAll(folders);
  }

  private synchronized void release(Collection<FilePath> folders) {
    folders.forEach(claimed::remove);
    notifyAll();
  }
}
