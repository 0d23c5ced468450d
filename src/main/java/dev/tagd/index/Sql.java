package dev.tagd.index;

import dev.tagd.fs.FilePath;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.SQLDialect;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * Runs jOOQ statements on one connection. Each is rendered and prepared once: building one for
 * every row made a scan of 100,000 files take half as long again.
 */
final class Sql {
  private static final Map<Class<?>, String> RENDERED = new ConcurrentHashMap<>();

  private final FilePath file;
  private final Connection connection;
  private final Map<Class<?>, Prepared> prepared = new HashMap<>();
  private long changes;

  /**
   * A lambda that captures nothing, so that its class stands for its SQL. Values are given as
   * {@link #arg}, and bound in the order in which they stand in the SQL.
   */
  interface Statement {
    org.jooq.Query build(DSLContext dsl);
  }

  /** Makes a value from the current row. */
  interface Mapper<T> {
    T map(Row row) throws SQLException;
  }

  Sql(FilePath file, Connection connection) {
    this.file = file;
    this.connection = connection;
  }

  static DSLContext dsl() {
    return DSL.using(SQLDialect.SQLITE);
  }

  static <T> Field<T> arg(Field<T> like) {
    return DSL.param(like);
  }

  /** A placeholder for each of the fields. */
  static List<Field<?>> args(List<? extends Field<?>> fields) {
    return fields.stream().<Field<?>>map(Sql::arg).toList();
  }

  /** Sets each of the fields, in order, to a placeholder. */
  static Map<Field<?>, Field<?>> assignments(List<? extends Field<?>> fields) {
    Map<Field<?>, Field<?>> assignments = new LinkedHashMap<>();
    fields.forEach(field -> assignments.put(field, arg(field)));
    return assignments;
  }

  Connection connection() {
    return connection;
  }

  /** How many rows were changed through this connection. */
  long changes() {
    return changes;
  }

  /** Returns how many rows changed. */
  int run(Statement statement, @Nullable Object... values) {
    try {
      int rows = prepare(statement).update(values);
      changes += rows;
      return rows;
    } catch (SQLException e) {
      throw failed(statement, e);
    }
  }

  <T> List<T> list(Statement statement, Mapper<T> mapper, @Nullable Object... values) {
    List<T> results = new ArrayList<>();
    each(statement, mapper, results::add, values);
    return results;
  }

  /** Streams rows. The visitor must not run the same statement. */
  <T> void each(
      Statement statement, Mapper<T> mapper, Consumer<T> visitor, @Nullable Object... values) {
    try {
      prepare(statement).query(values, mapper, visitor);
    } catch (SQLException e) {
      throw failed(statement, e);
    }
  }

  <T> @Nullable T one(Statement statement, Mapper<T> mapper, @Nullable Object... values) {
    List<T> results = list(statement, mapper, values);
    return results.isEmpty() ? null : results.get(0);
  }

  /** The first column of the first row; 0 if there is none. */
  long number(Statement statement, @Nullable Object... values) {
    return Objects.requireNonNullElse(one(statement, Row::number, values), 0L);
  }

  /** Streams the rows of a query that is built for one use, with its own bind values. */
  <T> void stream(org.jooq.Query query, Mapper<T> mapper, Consumer<T> visitor) {
    try (Prepared statement = new Prepared(connection, query.getSQL())) {
      statement.query(query.getBindValues().toArray(), mapper, visitor);
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** Runs SQL that has no values: pragmas, transactions and migrations. */
  void execute(String text) {
    try (java.sql.Statement statement = connection.createStatement()) {
      statement.executeUpdate(text);
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  IndexException failure(SQLException e) {
    return IndexException.of(file, e);
  }

  /** The driver closes a statement that fails, so it must be prepared anew. */
  private IndexException failed(Statement statement, SQLException e) {
    Prepared broken = prepared.remove(statement.getClass());
    try {
      if (broken != null) {
        broken.close();
      }
    } catch (SQLException again) {
      e.addSuppressed(again);
    }
    return failure(e);
  }

  private Prepared prepare(Statement statement) throws SQLException {
    Prepared known = prepared.get(statement.getClass());
    if (known == null) {
      known =
          new Prepared(
              connection,
              RENDERED.computeIfAbsent(
                  statement.getClass(), type -> statement.build(dsl()).getSQL()));
      prepared.put(statement.getClass(), known);
    }
    return known;
  }
}
