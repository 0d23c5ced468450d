package dev.tagd.daemon;

import dev.tagd.fs.FilePath;
import dev.tagd.index.Problem;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The problems that the index cannot hold, because they are the daemon's or the index's own. */
final class Troubles {
  private static final Logger LOG = LoggerFactory.getLogger(Troubles.class);
  private static final int REMEMBERED = 1000;

  private final Metrics metrics;
  private final Map<Key, Problem> current = new ConcurrentHashMap<>();
  private final Set<String> logged = new LinkedHashSet<>();

  private record Key(FilePath path, Problem.Kind kind) {}

  Troubles(Metrics metrics) {
    this.metrics = metrics;
  }

  void report(Problem problem) {
    if (!problem.equals(current.put(new Key(problem.path(), problem.kind()), problem))) {
      announce(problem);
    }
  }

  void clear(FilePath path, Problem.Kind kind) {
    current.remove(new Key(path, kind));
  }

  boolean has(Problem.Kind kind) {
    return current.keySet().stream().anyMatch(key -> key.kind() == kind);
  }

  List<Problem> all() {
    return List.copyOf(current.values());
  }

  /** Counts and logs any problem. One that keeps coming back is logged at debug level. */
  synchronized void announce(Problem problem) {
    metrics.countError(problem.kind());
    if (logged.add(problem.message())) {
      LOG.warn("{}", problem.message());
    } else {
      LOG.debug("{}", problem.message());
    }
    if (logged.size() > REMEMBERED) {
      logged.remove(logged.iterator().next());
    }
  }
}
