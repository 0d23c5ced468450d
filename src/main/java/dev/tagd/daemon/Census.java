package dev.tagd.daemon;

import dev.tagd.fs.FilePath;
import dev.tagd.index.Index;
import dev.tagd.index.Problem;
import java.util.List;

/** What an index holds, in numbers, and its problems. */
public record Census(
    long files,
    long duplicateGroups,
    long conflicts,
    long pendingWrites,
    long queuedActions,
    List<Problem> problems) {
  static final Census EMPTY = new Census(0, 0, 0, 0, 0, List.of());

  public static Census of(Index index) {
    return new Census(
        index.entries().countFiles(FilePath.TOP),
        index.groups().countDuplicated(),
        index.groups().countConflicts(),
        index.pending().count(),
        index.actions().countQueued(),
        index.problems().all());
  }

  public List<FilePath> paths(Problem.Kind kind) {
    return problems.stream().filter(problem -> problem.kind() == kind).map(Problem::path).toList();
  }

  public boolean isOffline(FilePath root) {
    return paths(Problem.Kind.OFFLINE).contains(root);
  }

  long count(Problem.Kind kind) {
    return paths(kind).size();
  }
}
