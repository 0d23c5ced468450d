package dev.tagd.daemon.watch;

import dev.tagd.fs.FilePath;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Finds, among the events, the files that were put at a name and renamed before a scan saw them
 * there. A rename is a deletion that a creation follows at once, with no write after it.
 */
final class QuickRenames {
  /** The two events of one rename arrive well within this. */
  private static final long TOGETHER_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private static final int MOST_KEPT = 10_000;
  private static final int MOST_NAMES = 8;

  /** For each name that a rename has filled, the names that the file had, the latest first. */
  private final Map<FilePath, List<FilePath>> origins = new LinkedHashMap<>();

  /** The same for the name that the last event has emptied, that one included. */
  private List<FilePath> leaving = List.of();

  private long leftAt;

  /** {@code unscanned} says that an earlier event at the path still waits for its scan. */
  void note(FilePath path, DirtyPaths.Event event, boolean unscanned) {
    List<FilePath> earlier = Objects.requireNonNullElse(origins.remove(path), List.of());
    if (event == DirtyPaths.Event.CREATED
        && !leaving.isEmpty()
        && System.nanoTime() - leftAt < TOGETHER_NANOS) {
      origins.put(path, leaving);
      if (origins.size() > MOST_KEPT) {
        origins.remove(origins.keySet().iterator().next());
      }
    }
    leaving =
        event == DirtyPaths.Event.DELETED && unscanned
            ? Stream.concat(Stream.of(path), earlier.stream()).limit(MOST_NAMES).toList()
            : List.of();
    leftAt = System.nanoTime();
  }

  /** The names that the file at a path had, the latest first. Each is told once. */
  List<FilePath> take(FilePath path) {
    return Objects.requireNonNullElse(origins.remove(path), List.<FilePath>of()).stream()
        .filter(name -> !name.equals(path))
        .toList();
  }
}
