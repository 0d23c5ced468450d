package dev.tagd.index;

import dev.tagd.fs.Bytes;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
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
  private final Map<Class<?>, PreparedStatement> prepared = new HashMap<>();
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
      int rows = bind(prepare(statement), values).executeUpdate();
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
      visit(bind(prepare(statement), values), mapper, visitor);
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
    try (PreparedStatement statement = connection.prepareStatement(query.getSQL())) {
      visit(bind(statement, query.getBindValues().toArray()), mapper, visitor);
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
    PreparedStatement broken = prepared.remove(statement.getClass());
    try {
      if (broken != null) {
        broken.close();
      }
    } catch (SQLException again) {
      e.addSuppressed(again);
    }
    return failure(e);
  }

  private PreparedStatement prepare(Statement statement) throws SQLException {
    PreparedStatement known = prepared.get(statement.getClass());
    if (known == null) {
      known =
          connection.prepareStatement(
              RENDERED.computeIfAbsent(
                  statement.getClass(), type -> statement.build(dsl()).getSQL()));
      prepared.put(statement.getClass(), known);
    }
    return known;
  }

  private static <T> void visit(PreparedStatement statement, Mapper<T> mapper, Consumer<T> visitor)
      throws SQLException {
    try (ResultSet results = statement.executeQuery()) {
      while (results.next()) {
        visitor.accept(mapper.map(new Row(results)));
      }
    }
  }

  private static PreparedStatement bind(PreparedStatement statement, @Nullable Object[] values)
      throws SQLException {
    int count = bind(statement, values, 0);
    if (count != statement.getParameterMetaData().getParameterCount()) {
      throw new IllegalArgumentException(count + " values do not fit " + statement);
    }
    return statement;
  }

  private static int bind(PreparedStatement statement, @Nullable Object[] values, int before)
      throws SQLException {
    int count = before;
    for (Object value : values) {
      if (value instanceof Long number) {
        statement.setLong(++count, number);
      } else if (value instanceof Object[] several) {
        count = bind(statement, several, count);
      } else if (value instanceof Place place) {
        statement.setLong(++count, place.folder());
        statement.setBytes(++count, Bytes.encode(place.name()));
      } else if (value instanceof FilePath path) {
        statement.setBytes(++count, Bytes.encode(path.text()));
      } else if (value instanceof ContentHash hash) {
        statement.setBytes(++count, hash.toBytes());
      } else {
        statement.setObject(++count, value);
      }
    }
    return count;
  }
}
