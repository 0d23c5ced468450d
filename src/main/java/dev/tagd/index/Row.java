package dev.tagd.index;

import static java.util.Objects.requireNonNull;

import dev.tagd.fs.Bytes;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** One row of a result, whose columns are read from left to right. */
final class Row {
  private static final byte[] NO_BYTES = {};

  private final ResultSet results;
  private int column;

  Row(ResultSet results) {
    this.results = results;
  }

  long number() throws SQLException {
    return results.getLong(++column);
  }

  boolean flag() throws SQLException {
    return number() != 0;
  }

  /** Empty for NULL. */
  byte[] bytes() throws SQLException {
    byte[] bytes = results.getBytes(++column);
    return bytes == null ? NO_BYTES : bytes;
  }

  /** Empty for NULL. */
  String text() throws SQLException {
    byte[] bytes = bytes();
    return bytes.length == 0 ? "" : Bytes.decode(bytes);
  }

  FilePath path() throws SQLException {
    return new FilePath(text());
  }

  @Nullable ContentHash hashOrNull() throws SQLException {
    byte[] bytes = results.getBytes(++column);
    return bytes == null ? null : ContentHash.fromBytes(bytes);
  }

  ContentHash hash() throws SQLException {
    return requireNonNull(hashOrNull());
  }

  /** A folder's id, its path, and a name in it. */
  Place place() throws SQLException {
    return new Place(number(), path(), text());
  }
}
