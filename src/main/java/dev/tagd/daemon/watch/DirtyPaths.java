package dev.tagd.daemon.watch;

import dev.tagd.daemon.work.Worker;
import dev.tagd.fs.FilePath;
import dev.tagd.scan.ScanRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The paths that events have nominated, waiting to settle. It stays small: a flood of paths becomes
 * a scan of their folders, and a flood of folders a scan of their root.
 */
public final class DirtyPaths {
  private static final int MAX_SIZE = 20_000;
  private static final long LONGEST_WAIT = TimeUnit.SECONDS.toNanos(30);

  /** The event for one of tagd's own attribute writes arrives well within this. */
  private static final long OWN_WRITE = TimeUnit.MILLISECONDS.toNanos(250);

  private final Map<Target, Nomination> waiting = new HashMap<>();
  private final Set<Map<Target, Nomination>> taken =
      Collections.newSetFromMap(new IdentityHashMap<>());
  private final Map<FilePath, Long> ownWrites = new LinkedHashMap<>();
  private final QuickRenames renames = new QuickRenames();
  private long settleNanos;

  /** When the scanner will look again of its own accord. */
  private long nextLook = System.nanoTime();

  /** What an event says happened at a path. */
  public enum Event {
    CREATED,
    /** A folder was made or moved in. It may have filled up before it was watched. */
    CREATED_FOLDER,
    WRITTEN,
    DELETED
  }

  /** How much around a path is to be scanned. */
  private enum Reach {
    PATH,
    FOLDER,
    TREE
  }

  private record Target(FilePath path, Reach reach) {}

  /** The times of the first and last event, by {@link System#nanoTime}. */
  private record Nomination(
      long first, long last, boolean newFolder, boolean written, boolean deleted) {

    /** A file that keeps growing is left alone for longer. */
    long dueAt(Duration settle) {
      return Math.min(
          last + Math.max(settle.toNanos(), (last - first) / 4),
          first + Math.max(LONGEST_WAIT, 2 * settle.toNanos()));
    }
  }

  /** Nominations that are being scanned. */
  public final class Taken implements AutoCloseable {
    private final Map<Target, Nomination> nominations;

    private Taken(Map<Target, Nomination> nominations) {
      this.nominations = nominations;
      taken.add(nominations);
    }

    public List<ScanRequest> requests() {
      List<ScanRequest> requests = new ArrayList<>();
      List<FilePath> paths = new ArrayList<>();
      Set<FilePath> recursive = new HashSet<>();
      nominations.forEach(
          (target, nomination) -> {
            if (target.reach() != Reach.PATH) {
              requests.add(
                  target.reach() == Reach.TREE
                      ? ScanRequest.tree(target.path())
                      : ScanRequest.children(target.path()));
              return;
            }
            paths.add(target.path());
            if (nomination.newFolder()) {
              recursive.add(target.path().parent());
            }
          });
      ScanRequest.at(paths)
          .forEach(
              request ->
                  requests.add(
                      recursive.contains(request.folder()) ? request.andBelow() : request));
      return requests;
    }

    /** How long ago each path was first nominated. */
    public List<Duration> ages() {
      long now = System.nanoTime();
      return nominations.entrySet().stream()
          .filter(one -> one.getKey().reach() == Reach.PATH)
          .map(one -> Duration.ofNanos(now - one.getValue().first()))
          .toList();
    }

    @Override
    public void close() {
      synchronized (DirtyPaths.this) {
        taken.remove(nominations);
      }
    }
  }

  /** Returns whether the scanner may now be asleep for too long. */
  public synchronized boolean nominate(FilePath root, FilePath path, Event event) {
    Target target = new Target(path, Reach.PATH);
    renames.note(path, event, waiting.containsKey(target));
    if (waiting.size() >= MAX_SIZE && !waiting.containsKey(target)) {
      target = new Target(path.parent(), Reach.FOLDER);
      target =
          waiting.size() >= 2 * MAX_SIZE && !waiting.containsKey(target)
              ? new Target(root, Reach.TREE)
              : target;
    }
    Long ownWrite = event == Event.WRITTEN ? ownWrites.get(path) : null;
    boolean ours = ownWrite != null && System.nanoTime() - ownWrite < OWN_WRITE;
    return add(target, event, event == Event.WRITTEN && !ours);
  }

  /** Asks for a scan of a whole tree, in which events may have been missed. */
  public synchronized void nominateTree(FilePath folder) {
    add(new Target(folder, Reach.TREE), Event.WRITTEN, true);
  }

  public synchronized void noteOwnWrite(FilePath path) {
    long now = System.nanoTime();
    for (Iterator<Long> times = ownWrites.values().iterator();
        times.hasNext() && now - times.next() > OWN_WRITE; ) {
      times.remove();
    }
    ownWrites.remove(path);
    ownWrites.put(path, now);
  }

  /**
   * Takes the paths that have been quiet for long enough. Those that nearly have are taken too, so
   * that both ends of a rename are scanned together.
   */
  public synchronized Taken takeSettled(Duration settle) {
    boolean any = untilSettled(settle).isZero();
    long limit = System.nanoTime() + settle.toNanos() / 4;
    Map<Target, Nomination> settled = new HashMap<>();
    waiting.forEach(
        (target, nomination) -> {
          if (any && nomination.dueAt(settle) - limit <= 0) {
            settled.put(target, nomination);
          }
        });
    settled.keySet().forEach(waiting::remove);
    return new Taken(settled);
  }

  public synchronized Taken takeAll() {
    Taken all = new Taken(new HashMap<>(waiting));
    waiting.clear();
    return all;
  }

  public synchronized Duration untilSettled(Duration settle) {
    long now = System.nanoTime();
    long wait =
        waiting.values().stream()
            .mapToLong(nomination -> Math.max(0, nomination.dueAt(settle) - now))
            .min()
            .orElse(Worker.IDLE.toNanos());
    settleNanos = settle.toNanos();
    nextLook = now + wait;
    return Duration.ofNanos(wait);
  }

  /** See {@link dev.tagd.engine.Observer#renamedFrom}. */
  public synchronized List<FilePath> renamedFrom(FilePath path) {
    return renames.take(path);
  }

  public synchronized int size() {
    return waiting.size() + taken.stream().mapToInt(Map::size).sum();
  }

  /** Whether a write to the path was reported and not yet scanned, or may have gone unreported. */
  public synchronized boolean mayBeWritten(FilePath path) {
    List<Target> targets =
        new ArrayList<>(
            List.of(new Target(path, Reach.PATH), new Target(path.parent(), Reach.FOLDER)));
    for (FilePath above = path; !above.isTop(); above = above.parent()) {
      targets.add(new Target(above.parent(), Reach.TREE));
    }
    return Stream.concat(Stream.of(waiting), taken.stream())
        .flatMap(nominations -> targets.stream().map(nominations::get))
        .anyMatch(nomination -> nomination != null && nomination.written());
  }

  /** The folders in or below which a deletion was reported and is not yet scanned. */
  public synchronized Predicate<FilePath> deleting() {
    List<FilePath> folders =
        Stream.concat(Stream.of(waiting), taken.stream())
            .flatMap(nominations -> nominations.entrySet().stream())
            .filter(one -> one.getValue().deleted())
            .map(
                one ->
                    one.getKey().reach() == Reach.PATH
                        ? one.getKey().path().parent()
                        : one.getKey().path())
            .toList();
    return FilePath.withAncestors(folders)::contains;
  }

  private boolean add(Target target, Event event, boolean written) {
    long now = System.nanoTime();
    boolean single = target.reach() == Reach.PATH;
    boolean newFolder = event == Event.CREATED_FOLDER;
    boolean back = single && (newFolder || event == Event.CREATED);
    waiting.merge(
        target,
        new Nomination(now, now, newFolder, written, event == Event.DELETED),
        (old, next) ->
            new Nomination(
                old.first(),
                // A new folder is reported a second time once it is watched. That must not delay
                // it, or it would be scanned apart from the deletion of its old name.
                single && newFolder && old.newFolder() ? old.last() : now,
                old.newFolder() || newFolder,
                old.written() || written,
                next.deleted() || (old.deleted() && !back)));
    boolean early = now + settleNanos - nextLook < 0;
    nextLook = early ? now + settleNanos : nextLook;
    return early;
  }
}
