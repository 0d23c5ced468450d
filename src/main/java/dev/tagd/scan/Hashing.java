package dev.tagd.scan;

import dev.tagd.fs.Disks;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStamp;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.WallClock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Hashes the files that the index says want it, on all cores. Large files have threads of their
 * own, so that they hold up no small ones. The index is the queue, so a restart goes on from here.
 */
public final class Hashing {
  private static final long LARGE = 16L << 20;

  private final Workspace workspace;
  private final List<Consumer<FilePath>> listeners = new CopyOnWriteArrayList<>();
  private final Set<FileStamp> claimed = ConcurrentHashMap.newKeySet();
  private final LongAdder files = new LongAdder();
  private final LongAdder bytes = new LongAdder();
  private final Object signal = new Object();
  private final List<Thread> threads = new ArrayList<>();
  private final ReentrantLock smallTurn = new ReentrantLock();
  private final ReentrantLock largeTurn = new ReentrantLock();
  private final Map<Long, Boolean> spinning = new ConcurrentHashMap<>();
  private long wakeUps;
  private int busy;
  private @Nullable RuntimeException failure;

  Hashing(Workspace workspace) {
    this.workspace = workspace;
  }

  /** How many files were hashed since the workspace was opened. */
  public long files() {
    return files.sum();
  }

  public long bytes() {
    return bytes.sum();
  }

  /** Makes the threads look for work. Until {@link #start}, there are none. */
  public void wake() {
    synchronized (signal) {
      wakeUps++;
      signal.notifyAll();
    }
  }

  boolean isOnSpinningDisk(FilePath folder) {
    FileStat stat = FileStat.orNull(folder, true);
    return stat != null
        && spinning.computeIfAbsent(stat.device(), device -> Disks.spins(FilePath.TOP, device));
  }

  /** For tests, which have no such disk. */
  void assumeSpinning(long device) {
    spinning.put(device, true);
  }

  boolean isStarted() {
    synchronized (signal) {
      return !threads.isEmpty();
    }
  }

  public void start() {
    synchronized (signal) {
      int cores = Runtime.getRuntime().availableProcessors();
      for (int i = threads.size(); i < 2 * cores; i++) {
        HashWorker worker =
            i < cores
                ? new HashWorker(workspace, this, 0, LARGE, smallTurn)
                : new HashWorker(workspace, this, LARGE + 1, Long.MAX_VALUE, largeTurn);
        Thread thread = new Thread(() -> work(worker), "hash-" + i);
        thread.setDaemon(true);
        threads.add(thread);
        thread.start();
      }
    }
  }

  /**
   * Waits until every file that wants a hash now has one, or has failed.
   *
   * @param progress told how many bytes are left
   */
  public void drain(LongConsumer progress) {
    long tick = WallClock.tick();
    start();
    takeFailure();
    long left = workspace.read(index -> index.entries().unhashedBytes(tick));
    long atStart = left + bytes();
    while (left > 0) {
      // The index knows only of whole files, and the counter also of the part of a large one.
      progress.accept(Math.max(0, Math.min(left, atStart - bytes())));
      wake();
      synchronized (signal) {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(500);
        do {
          await(10);
        } while (busy > 0 && System.nanoTime() < deadline);
      }
      takeFailure()
          .ifPresent(
              e -> {
                throw e;
              });
      left = workspace.read(index -> index.entries().unhashedBytes(tick));
    }
  }

  /** What stopped a thread from saving its hashes, if anything did since this was last asked. */
  public Optional<RuntimeException> takeFailure() {
    synchronized (signal) {
      Optional<RuntimeException> taken = Optional.ofNullable(failure);
      failure = null;
      return taken;
    }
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

  void unsettled(FilePath path) {
    listeners.forEach(listener -> listener.accept(path));
    workspace.observer().unsettled(path);
  }

  /** The files that some thread is working on. Hard links have the same stamp. */
  Set<FileStamp> claimed() {
    return claimed;
  }

  void countFile() {
    files.increment();
  }

  void countBytes(long count) {
    if (workspace.isClosed()) {
      throw new CancellationException("tagd is stopping");
    }
    bytes.add(count);
    workspace.observer().hashed(count);
  }

  void stop() {
    wake();
  }

  private void work(HashWorker worker) {
    long seen = -1;
    while (!workspace.isClosed()) {
      synchronized (signal) {
        while (seen == wakeUps) {
          await(0);
        }
        seen = wakeUps;
        busy++;
      }
      RuntimeException thrown = null;
      try {
        worker.run();
      } catch (RuntimeException e) {
        thrown = e;
      }
      synchronized (signal) {
        failure = thrown != null ? thrown : failure;
        busy--;
      }
      if (thrown != null) {
        workspace.observer().committed();
      }
    }
  }

  @SuppressWarnings("WaitNotInLoop") // Its callers loop.
  private void await(long millis) {
    try {
      signal.wait(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }
}
