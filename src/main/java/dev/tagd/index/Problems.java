package dev.tagd.index;

import static dev.tagd.index.Sql.arg;
import static dev.tagd.index.schema.Tables.PROBLEM;

import dev.tagd.fs.Bytes;
import dev.tagd.fs.FilePath;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The problems that last. */
public final class Problems {
  private static final int FEW = 100;

  private final Sql sql;

  /** Scans ask of every path whether it had a problem, and few have one. */
  private @Nullable Map<Key, Problem> cache;

  private record Key(FilePath path, Problem.Kind kind) {}

  Problems(Sql sql) {
    this.sql = sql;
  }

  /** Returns whether the problem is new. */
  public boolean report(Problem problem) {
    if (problem.equals(cache().put(new Key(problem.path(), problem.kind()), problem))) {
      return false;
    }
    sql.run(
        q ->
            q.insertInto(PROBLEM)
                .values(Sql.args(List.of(PROBLEM.fields())))
                .onConflict(PROBLEM.PATH, PROBLEM.KIND)
                .doUpdate()
                .setAllToExcluded(),
        problem.path(),
        problem.kind().label(),
        Bytes.encode(problem.message()));
    return true;
  }

  public boolean has(FilePath path, Problem.Kind kind) {
    return !cache().isEmpty() && cache().containsKey(new Key(path, kind));
  }

  public Optional<Problem> get(FilePath path, Problem.Kind kind) {
    return Optional.ofNullable(cache().get(new Key(path, kind)));
  }

  public void clear(FilePath path, Problem.Kind kind) {
    if (has(path, kind)) {
      cache().remove(new Key(path, kind));
      sql.run(
          q ->
              q.deleteFrom(PROBLEM)
                  .where(PROBLEM.PATH.eq(arg(PROBLEM.PATH)), PROBLEM.KIND.eq(arg(PROBLEM.KIND))),
          path,
          kind.label());
    }
  }

  /** Drops the problems of a path and of all that lies below it. */
  public void clearUnder(FilePath path) {
    if (!cache().isEmpty()) {
      sql.list(
              q -> q.select(PROBLEM.fields()).from(PROBLEM).where(Subtree.contains(PROBLEM.PATH)),
              Problems::read,
              (Object) Subtree.of(path))
          .forEach(problem -> clear(problem.path(), problem.kind()));
    }
  }

  /** In the order of their paths. */
  public List<Problem> all() {
    return sql.list(
        q -> q.select(PROBLEM.fields()).from(PROBLEM).orderBy(PROBLEM.PATH), Problems::read);
  }

  void forgetCache() {
    cache = null;
  }

  /** Whether there may be a problem with something in a folder. */
  public boolean anyIn(FilePath folder) {
    return cache().size() > FEW
        || cache().keySet().stream().anyMatch(key -> key.path().parent().equals(folder));
  }

  private Map<Key, Problem> cache() {
    if (cache == null) {
      cache =
          all().stream()
              .collect(
                  Collectors.toMap(
                      problem -> new Key(problem.path(), problem.kind()),
                      problem -> problem,
                      (a, b) -> a,
                      HashMap::new));
    }
    return cache;
  }

  private static Problem read(Row row) throws SQLException {
    return new Problem(
        row.path(), Problem.Kind.valueOf(row.text().toUpperCase(Locale.ROOT)), row.text());
  }
}
