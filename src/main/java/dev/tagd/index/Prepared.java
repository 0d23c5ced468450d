package dev.tagd.index;

import dev.tagd.fs.Bytes;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlite.core.CoreResultSet;

/** A prepared statement, that takes the values which the index is made of. */
final class Prepared implements AutoCloseable {
  private final PreparedStatement statement;
  private final int placeholders;
  private @Nullable CoreResultSet results;
  private String[] columns = {};

  Prepared(Connection connection, String text) throws SQLException {
    statement = connection.prepareStatement(text);
    placeholders = statement.getParameterMetaData().getParameterCount();
  }

  /** Returns how many rows changed. */
  int update(@Nullable Object[] values) throws SQLException {
    bind(values);
    return statement.executeUpdate();
  }

  <T> void query(@Nullable Object[] values, Sql.Mapper<T> mapper, Consumer<T> visitor)
      throws SQLException {
    bind(values);
    try (ResultSet rows = execute()) {
      while (rows.next()) {
        visitor.accept(mapper.map(new Row(rows)));
      }
    }
  }

  @Override
  public void close() throws SQLException {
    statement.close();
  }

  /**
   * The driver would fetch the names of the columns for each run, which takes longer than to find
   * and read one entry. It has one result object for a statement, so they are put back into that.
   */
  private ResultSet execute() throws SQLException {
    statement.execute();
    if (results != null) {
      results.colsMeta = columns;
    }
    ResultSet rows = statement.getResultSet();
    if (results == null && rows instanceof CoreResultSet first) {
      results = first;
      columns = first.colsMeta;
    }
    return rows;
  }

  private void bind(@Nullable Object[] values) throws SQLException {
    int count = bind(values, 0);
    if (count != placeholders) {
      throw new IllegalArgumentException(count + " values do not fit " + statement);
    }
  }

  private int bind(@Nullable Object[] values, int before) throws SQLException {
    int count = before;
    for (Object value : values) {
      if (value instanceof Long number) {
        statement.setLong(++count, number);
      } else if (value instanceof Object[] several) {
        count = bind(several, count);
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
