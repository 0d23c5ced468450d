package dev.tagd.tag;

/** Text in one of tagd's small languages that cannot be parsed. Lines and columns count from 1. */
public final class SyntaxException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int line;
  private final int column;

  public SyntaxException(String reason, int column) {
    this(reason, 1, column);
  }

  public SyntaxException(String reason, int line, int column) {
    // Damaged input raises these by the thousand, and where in tagd they arose says nothing.
    super(reason, null, false, false);
    this.line = line;
    this.column = column;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }

  public int line() {
    return line;
  }

  public int column() {
    return column;
  }

  /** The same error, for text that stood on a given line after {@code offset} other characters. */
  public SyntaxException at(int newLine, int offset) {
    return new SyntaxException(reason(), newLine, column + offset);
  }

  /** The error as {@code file:line:column: reason}. */
  public String describe(String file) {
    return file + ":" + line + ":" + column + ": " + reason();
  }
}
