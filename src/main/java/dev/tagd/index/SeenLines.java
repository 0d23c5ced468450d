package dev.tagd.index;

import static dev.tagd.index.Sql.arg;
import static dev.tagd.index.schema.Tables.SIDECAR_LINE;

import dev.tagd.tag.TagLine;
import dev.tagd.tag.TagRecord;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * What was last seen on the lines of sidecars. A line for a file that was never seen has no row.
 */
public final class SeenLines {
  private final Sql sql;

  /** A line, and the entry that it spoke of, which may have moved since. */
  public record Line(long entry, TagRecord tags) {
    public static final Line NONE = new Line(0, TagRecord.EMPTY);
  }

  SeenLines(Sql sql) {
    this.sql = sql;
  }

  public Line at(Place place) {
    Line line =
        sql.one(
            q ->
                q.select(SIDECAR_LINE.ENTRY, SIDECAR_LINE.TAGS).from(SIDECAR_LINE).where(atPlace()),
            SeenLines::read,
            place);
    return line == null ? Line.NONE : line;
  }

  public Set<String> namesIn(Folder folder) {
    return new HashSet<>(
        sql.list(
            q ->
                q.select(SIDECAR_LINE.NAME)
                    .from(SIDECAR_LINE)
                    .where(SIDECAR_LINE.FOLDER.eq(arg(SIDECAR_LINE.FOLDER))),
            Row::text,
            folder.id()));
  }

  /** Records a line; {@link Line#NONE} forgets it. */
  public void put(Place place, Line line) {
    if (line.equals(Line.NONE)) {
      sql.run(q -> q.deleteFrom(SIDECAR_LINE).where(atPlace()), place);
    } else {
      sql.run(
          q ->
              q.insertInto(SIDECAR_LINE)
                  .set(Sql.assignments(List.of(SIDECAR_LINE.fields())))
                  .onConflict(SIDECAR_LINE.FOLDER, SIDECAR_LINE.NAME)
                  .doUpdate()
                  .setAllToExcluded(),
          place,
          line.entry(),
          TagLine.format(line.tags()));
    }
  }

  /** Records the line of an entry that is at its place. */
  public void put(Entry entry, TagRecord tags) {
    put(entry.place(), tags.isEmpty() ? Line.NONE : new Line(entry.id(), tags));
  }

  public void clear(Folder folder) {
    sql.run(
        q -> q.deleteFrom(SIDECAR_LINE).where(SIDECAR_LINE.FOLDER.eq(arg(SIDECAR_LINE.FOLDER))),
        folder.id());
  }

  private static Line read(Row row) throws SQLException {
    return new Line(row.number(), TagLine.parse(row.text()));
  }

  private static org.jooq.Condition atPlace() {
    return SIDECAR_LINE
        .FOLDER
        .eq(arg(SIDECAR_LINE.FOLDER))
        .and(SIDECAR_LINE.NAME.eq(arg(SIDECAR_LINE.NAME)));
  }
}
