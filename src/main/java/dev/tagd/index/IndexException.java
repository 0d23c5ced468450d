package dev.tagd.index;

import dev.tagd.fs.FilePath;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteErrorCode;

/** The index could not be read or written. */
public final class IndexException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Kind kind;

  /** What can be done about it. */
  public enum Kind {
    /** It may pass: the index is locked, or the disk is full. */
    PASSING,
    CORRUPT,
    TOO_NEW
  }

  IndexException(Kind kind, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  boolean isLocked() {
    return getCause() instanceof SQLException e && codeOf(e) == SQLiteErrorCode.SQLITE_BUSY;
  }

  static IndexException of(FilePath file, SQLException e) {
    SQLiteErrorCode code = codeOf(e);
    String reason =
        switch (code) {
          case SQLITE_BUSY, SQLITE_LOCKED -> "it is locked by another program";
          case SQLITE_FULL -> "the disk is full";
          case SQLITE_IOERR -> "the disk is full or failing";
          case SQLITE_READONLY, SQLITE_CANTOPEN ->
              "it cannot be opened for writing; check its permissions";
          case SQLITE_CORRUPT, SQLITE_NOTADB ->
              "it is corrupt; tagd scan sets it aside and rebuilds it";
          default -> String.valueOf(e.getMessage());
        };
    boolean corrupt =
        code == SQLiteErrorCode.SQLITE_CORRUPT || code == SQLiteErrorCode.SQLITE_NOTADB;
    return new IndexException(
        corrupt ? Kind.CORRUPT : Kind.PASSING, "cannot use the index " + file + ": " + reason, e);
  }

  private static SQLiteErrorCode codeOf(SQLException e) {
    return SQLiteErrorCode.getErrorCode(e.getErrorCode() & 0xff);
  }
}
