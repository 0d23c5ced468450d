package dev.tagd.engine;

import dev.tagd.fs.FilePath;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** The subtrees whose derived tags must be worked out again before a transaction commits. */
final class StaleFolders {
  /** For each, whether the rules that apply in it changed. */
  private final NavigableMap<FilePath, Boolean> stale = new TreeMap<>();

  private boolean refreshing;

  record Tree(FilePath top, boolean rulesChanged) {}

  void add(FilePath folder, boolean rulesChanged) {
    stale.merge(folder, rulesChanged, Boolean::logicalOr);
  }

  /** Takes an outermost subtree off the list, with those inside it. */
  Optional<Tree> takeNext() {
    if (stale.isEmpty()) {
      return Optional.empty();
    }
    FilePath top = stale.firstKey();
    boolean rulesChanged =
        stale.entrySet().stream()
            .anyMatch(other -> top.contains(other.getKey()) && other.getValue());
    stale.keySet().removeIf(top::contains);
    return Optional.of(new Tree(top, rulesChanged));
  }

  /** A refresh goes from the top down, so a folder that it changes need not be listed again. */
  void whileRefreshing(Runnable refresh) {
    refreshing = true;
    refresh.run();
    refreshing = false;
  }

  boolean isRefreshing() {
    return refreshing;
  }
}
