package dev.tagd.scan;

import dev.tagd.fs.Patience;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The threads that run prefetches. One core is left for the scanner, which sets the pace. When the
 * scanner has to wait, it runs queued prefetches itself.
 */
final class ReadAhead {
  private static final int COUNT = Math.max(1, Runtime.getRuntime().availableProcessors() - 1);
  private static final BlockingQueue<Runnable> WAITING = new LinkedBlockingQueue<>();
  private static final Executor THREADS =
      new ThreadPoolExecutor(
          COUNT,
          COUNT,
          0,
          TimeUnit.SECONDS,
          WAITING,
          work -> {
            Thread thread = new Thread(Patience.brief(work), "prefetch");
            thread.setDaemon(true);
            return thread;
          });

  private ReadAhead() {}

  static <T> FutureTask<T> start(Supplier<T> work) {
    FutureTask<T> task = new FutureTask<>(work::get);
    THREADS.execute(task);
    return task;
  }

  /** The result of a task, which the caller runs itself if no thread has begun it. */
  static <T> T finish(FutureTask<T> task) {
    Patience.brief(task).run();
    while (!task.isDone()) {
      Runnable other = WAITING.poll();
      if (other == null) {
        break;
      }
      Patience.brief(other).run();
    }
    try {
      return task.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw new IllegalStateException("reading ahead failed: " + e.getCause(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }
}
