package dev.tagd.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tagd.fs.FilePath;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jooq.Converter;
import org.jooq.Field;
import org.jspecify.annotations.Nullable;

/** A {@link HotSql} on one connection. Values go through the converters of their columns. */
final class Prepared {
  private final FilePath file;
  private final HotSql.Rendered sql;
  private final PreparedStatement statement;

  /** A bit for each parameter that has its value in this run. */
  private long bound;

  private boolean failed;

  Prepared(FilePath file, Connection connection, HotSql.Rendered sql) {
    this.file = file;
    this.sql = sql;
    try {
      this.statement = connection.prepareStatement(sql.text());
    } catch (SQLException e) {
      throw IndexException.of(file, e);
    }
  }

  /** Gives a value to the parameter that has this field's name. */
  <T> Prepared with(Field<T> parameter, @Nullable T value) {
    int position = position(sql.parameters(), parameter);
    Object stored = parameter.getConverter().to(value);
    try {
      if (stored instanceof Long number) {
        statement.setLong(position, number);
      } else {
        statement.setObject(position, stored);
      }
    } catch (SQLException e) {
      throw failure(e);
    }
    bound |= 1L << position;
    return this;
  }

  /** Returns how many rows changed. */
  int execute() {
    try {
      return complete().executeUpdate();
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  <T> List<T> fetch(Function<Row, T> mapper) {
    List<T> results = new ArrayList<>();
    try (ResultSet rows = complete().executeQuery()) {
      Row row = new CurrentRow(rows);
      while (rows.next()) {
        results.add(mapper.apply(row));
      }
      return results;
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  <T> @Nullable T fetchOne(Function<Row, T> mapper) {
    List<T> results = fetch(mapper);
    return results.isEmpty() ? null : results.get(0);
  }

  Prepared reset() {
    bound = 0;
    return this;
  }

  boolean hasFailed() {
    return failed;
  }

  private PreparedStatement complete() {
    if (Long.bitCount(bound) != sql.parameters().size()) {
      throw new IllegalStateException("a parameter has no value in " + sql.text());
    }
    return statement;
  }

  private int position(Map<String, Integer> positions, Field<?> field) {
    Integer position = positions.get(field.getName());
    if (position == null) {
      throw new IllegalArgumentException("there is no " + field.getName() + " in " + sql.text());
    }
    return position;
  }

  private IndexException failure(SQLException e) {
    failed = true;
    try {
      statement.close();
    } catch (SQLException again) {
      e.addSuppressed(again);
    }
    return IndexException.of(file, e);
  }

  private final class CurrentRow implements Row {
    private final ResultSet rows;

    CurrentRow(ResultSet rows) {
      this.rows = rows;
    }

    @Override
    public <T> @Nullable T orNull(Field<T> column) {
      try {
        return read(
            column.getConverter(),
            position(sql.columns(), column),
            column.getDataType().nullable());
      } catch (SQLException e) {
        throw failure(e);
      }
    }

    private <S, T> @Nullable T read(Converter<S, T> converter, int position, boolean nullable)
        throws SQLException {
      Class<S> type = converter.fromType();
      Object stored;
      if (type == Long.class) {
        long number = rows.getLong(position);
        stored = number == 0 && nullable && rows.wasNull() ? null : number;
      } else if (type == Integer.class) {
        stored = rows.getInt(position);
      } else {
        // The driver hands bytes over faster than strings.
        byte[] bytes = rows.getBytes(position);
        stored = bytes != null && type == String.class ? new String(bytes, UTF_8) : bytes;
      }
      return converter.from(type.cast(stored));
    }
  }
}
