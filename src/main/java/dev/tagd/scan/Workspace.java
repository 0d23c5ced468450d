package dev.tagd.scan;

import dev.tagd.config.Settings;
import dev.tagd.fs.AtomicFile;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.index.Database;
import dev.tagd.index.Index;
import dev.tagd.ontology.Consequences;
import java.time.Duration;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The index, open for writing, with the settings that apply. Any thread may use it: a fair lock
 * lets one transaction run at a time, and long work gives way between its transactions.
 */
public final class Workspace implements AutoCloseable {
  private static final long SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long HURRIED_SLICE_NANOS = TimeUnit.SECONDS.toNanos(3);
  private static final long CONTESTED_SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(40);

  private final ReentrantLock lock = new ReentrantLock(true);
  private final Set<Long> passes = ConcurrentHashMap.newKeySet();
  private final Observer observer;
  private final Hashing hashing;
  private volatile Current current;
  private volatile boolean closed;
  private volatile long sliceNanos = SLICE_NANOS;
  private volatile long beat = System.nanoTime();
  private Index index;
  private @Nullable FileStat indexFile;
  private @Nullable IndexedSurroundings surroundings;
  private @Nullable Consequences surroundingsUnder;

  private record Current(Settings settings, Consequences consequences) {
    Current(Settings settings) {
      this(settings, new Consequences(settings.ontology()));
    }
  }

  /** The caller must hold the state folder's lock. */
  public Workspace(Settings settings, Observer observer) {
    this.current = new Current(settings);
    this.observer = observer;
    this.index = Index.open(settings.locations().state());
    this.indexFile = statIndex();
    this.hashing = new Hashing(this);
  }

  public Settings settings() {
    return current.settings();
  }

  public Observer observer() {
    return observer;
  }

  public Hashing hashing() {
    return hashing;
  }

  public AtomicFile writer() {
    return AtomicFile.of(settings().locations().state());
  }

  /** Takes new settings, and brings derived tags into line with them. */
  public void adopt(Settings settings) {
    current = Objects.equals(settings, settings()) ? current : new Current(settings);
    SettingsChange.apply(this);
  }

  public <T> T read(Function<Index, T> query) {
    return locked(() -> query.apply(index));
  }

  /** Runs work on files during which no scan or write can come between. */
  public <T> T exclusively(Supplier<T> work) {
    return locked(work);
  }

  /** Runs one transaction. */
  public void update(Batch batch, Consumer<Update> work) {
    Optional<Update> done =
        locked(
            () -> {
              Current now = current;
              // They are kept from one transaction to the next only if that one ends well, under
              // the same settings.
              IndexedSurroundings known =
                  surroundings != null && now.consequences().equals(surroundingsUnder)
                      ? surroundings
                      : new IndexedSurroundings(index, now.settings());
              surroundings = null;
              Update update =
                  new Update(this, index, now.settings(), now.consequences(), known, batch);
              boolean changed =
                  index.transaction(
                      () -> {
                        work.accept(update);
                        update.finish();
                      });
              surroundings = changed ? known : null;
              surroundingsUnder = now.consequences();
              return changed ? Optional.of(update) : Optional.empty();
            });
    done.ifPresent(Update::announce);
  }

  /** Trades memory, and how soon others see the work, for speed. A daemon must not. */
  public void hurry() {
    sliceNanos = HURRIED_SLICE_NANOS;
    locked(
        () -> {
          index.useMoreRoom();
          return this;
        });
  }

  /** Makes all transactions so far outlast a power cut. */
  public void makeDurable() {
    locked(() -> index.makeDurable());
  }

  /** Runs a step until it returns false, in transactions that are short while others wait. */
  public void repeat(Batch batch, Predicate<Update> step) {
    AtomicBoolean more = new AtomicBoolean(true);
    while (more.get()) {
      update(
          batch,
          update -> {
            long start = System.nanoTime();
            do {
              more.set(step.test(update));
              noteProgress();
            } while (more.get()
                && !closed
                && System.nanoTime() - start
                    < (lock.hasQueuedThreads() ? CONTESTED_SLICE_NANOS : sliceNanos));
          });
    }
  }

  /** Works through items as {@link #repeat} does. */
  public <T> void forEach(Batch batch, Collection<T> items, BiConsumer<Update, T> work) {
    Iterator<T> left = items.iterator();
    if (left.hasNext()) {
      repeat(
          batch,
          update -> {
            work.accept(update, left.next());
            return left.hasNext();
          });
    }
  }

  /** Runs work, which may use this workspace, in a transaction that is then taken back. */
  public <T> T rehearse(Supplier<T> work) {
    return locked(() -> index.rehearsal(work));
  }

  /** Whether the file that is open is still the one in the state folder. */
  public boolean isIndexInPlace() {
    FileStat now = statIndex();
    return now != null && indexFile != null && now.stamp().isSameFileInPlace(indexFile.stamp());
  }

  /**
   * Starts over with a new index, if the old one is corrupt or was deleted.
   *
   * @return where a corrupt one was put
   */
  public Optional<FilePath> replaceIndex(boolean corrupt) {
    return locked(
        () -> {
          index.close();
          surroundings = null;
          settings().locations().createState();
          Optional<FilePath> aside =
              corrupt
                  ? Optional.of(Database.setAside(settings().locations().state()))
                  : Optional.empty();
          index = Index.open(settings().locations().state());
          indexFile = statIndex();
          return aside;
        });
  }

  /** Whether one piece of work has held the index for this long without getting anywhere. */
  public boolean isStuckFor(Duration limit) {
    return lock.isLocked() && System.nanoTime() - beat > limit.toNanos();
  }

  public boolean isIdleFor(Duration span) {
    return !lock.isLocked() && System.nanoTime() - beat > span.toNanos();
  }

  public boolean isClosed() {
    return closed;
  }

  /** Waits for the running transaction. Later ones throw {@link CancellationException}. */
  @Override
  public void close() {
    closed = true;
    hashing.stop();
    lock.lock();
    try {
      index.close();
    } finally {
      lock.unlock();
    }
  }

  /** The ticks of the scan passes that are under way. */
  Set<Long> passes() {
    return passes;
  }

  void noteProgress() {
    beat = System.nanoTime();
  }

  private <T> T locked(Supplier<T> work) {
    lock.lock();
    try {
      if (closed) {
        throw new CancellationException("tagd is stopping");
      }
      noteProgress();
      return work.get();
    } finally {
      lock.unlock();
    }
  }

  private @Nullable FileStat statIndex() {
    return FileStat.orNull(Database.fileIn(settings().locations().state()), true);
  }
}
