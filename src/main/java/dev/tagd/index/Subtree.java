package dev.tagd.index;

import static dev.tagd.index.Sql.arg;

import dev.tagd.fs.Bytes;
import dev.tagd.fs.FilePath;
import org.jooq.Field;
import org.jooq.impl.DSL;

/** Selects the rows whose path is a folder's, or lies below it, as one range of an index. */
final class Subtree {
  private Subtree() {}

  /** A condition whose placeholders take {@link #of}. */
  static org.jooq.Condition contains(Field<byte[]> path) {
    return between(path, arg(path), arg(path), arg(path), arg(path));
  }

  /** A condition that brings its own values. */
  static org.jooq.Condition contains(Field<byte[]> path, FilePath folder) {
    byte[][] bounds = of(folder);
    return between(
        path, DSL.val(bounds[0]), DSL.val(bounds[1]), DSL.val(bounds[2]), DSL.val(bounds[3]));
  }

  static byte[][] of(FilePath folder) {
    byte[] itself = Bytes.encode(folder.text());
    byte[] first = Bytes.encode(folder.prefix());
    byte[] end = first.clone();
    end[end.length - 1]++;
    return new byte[][] {itself, end, itself, first};
  }

  private static org.jooq.Condition between(
      Field<byte[]> path,
      Field<byte[]> start,
      Field<byte[]> end,
      Field<byte[]> itself,
      Field<byte[]> first) {
    return path.ge(start).and(path.lt(end)).and(path.eq(itself).or(path.ge(first)));
  }
}
