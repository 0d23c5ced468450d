package dev.tagd.index;

import static dev.tagd.index.HotSql.match;
import static dev.tagd.index.HotSql.params;
import static dev.tagd.index.schema.Tables.SIDECAR_LINE;

import dev.tagd.tag.TagRecord;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The sidecar lines as they were last read or written. A line whose file was never seen has no row.
 */
public final class SeenLines {
  private static final HotSql AT_PLACE =
      new HotSql(
          q ->
              q.select(SIDECAR_LINE.ENTRY, SIDECAR_LINE.TAGS)
                  .from(SIDECAR_LINE)
                  .where(match(SIDECAR_LINE.FOLDER, SIDECAR_LINE.NAME)));
  private static final HotSql IN_FOLDER =
      new HotSql(q -> q.selectFrom(SIDECAR_LINE).where(match(SIDECAR_LINE.FOLDER)));
  private static final HotSql PUT =
      new HotSql(
          q ->
              q.insertInto(SIDECAR_LINE)
                  .set(params(SIDECAR_LINE))
                  .onConflict(SIDECAR_LINE.FOLDER, SIDECAR_LINE.NAME)
                  .doUpdate()
                  .setAllToExcluded());
  private static final HotSql REMOVE =
      new HotSql(
          q -> q.deleteFrom(SIDECAR_LINE).where(match(SIDECAR_LINE.FOLDER, SIDECAR_LINE.NAME)));

  private static final int SINGLE_LOOKUPS = 8;

  private final Sql sql;

  /**
   * The tags on a line.
   *
   * @param owner the entry that the line was about, which may have moved since
   */
  public record Line(OptionalLong owner, TagRecord tags) {
    public static final Line NONE = new Line(OptionalLong.empty(), TagRecord.EMPTY);

    public Line(Entry owner, TagRecord tags) {
      this(OptionalLong.of(owner.id()), tags);
    }

    /** {@link #NONE} if there are no tags. */
    public static Line of(Entry owner, TagRecord tags) {
      return tags.isEmpty() ? NONE : new Line(owner, tags);
    }

    public boolean belongsTo(Entry entry) {
      return owner.isPresent() && owner.getAsLong() == entry.id();
    }
  }

  SeenLines(Sql sql) {
    this.sql = sql;
  }

  public Line at(Place place) {
    Line line = at(AT_PLACE, place).fetchOne(SeenLines::read);
    return line == null ? Line.NONE : line;
  }

  /** By name. */
  public Map<String, Line> in(Folder folder) {
    Map<String, Line> lines = new HashMap<>();
    sql.hot(IN_FOLDER)
        .with(SIDECAR_LINE.FOLDER, folder.id())
        .fetch(row -> Map.entry(row.get(SIDECAR_LINE.NAME), read(row)))
        .forEach(line -> lines.put(line.getKey(), line.getValue()));
    return lines;
  }

  /**
   * Looks up lines of one folder by name, for a moment in which they do not change. After a few, it
   * fetches them all, as one query is then quicker than one for each.
   */
  public Function<String, Line> lookUpIn(Folder folder) {
    return new Function<>() {
      private int asked;
      private @Nullable Map<String, Line> all;

      @Override
      public Line apply(String name) {
        if (all == null && ++asked > SINGLE_LOOKUPS) {
          all = in(folder);
        }
        return all == null ? at(folder.place(name)) : all.getOrDefault(name, Line.NONE);
      }
    };
  }

  /** Records a line; {@link Line#NONE} forgets it. */
  public void put(Place place, Line line) {
    if (line.owner().isEmpty()) {
      at(REMOVE, place).execute();
    } else {
      at(PUT, place)
          .with(SIDECAR_LINE.ENTRY, line.owner().getAsLong())
          .with(SIDECAR_LINE.TAGS, line.tags())
          .execute();
    }
  }

  /** Records the line of an entry that is at its place. */
  public void put(Entry entry, TagRecord tags) {
    put(entry.place(), Line.of(entry, tags));
  }

  public void clear(Folder folder) {
    sql.dsl().deleteFrom(SIDECAR_LINE).where(SIDECAR_LINE.FOLDER.eq(folder.id())).execute();
  }

  private Prepared at(HotSql statement, Place place) {
    return sql.hot(statement)
        .with(SIDECAR_LINE.FOLDER, place.folder())
        .with(SIDECAR_LINE.NAME, place.name());
  }

  private static Line read(Row row) {
    return new Line(row.optional(SIDECAR_LINE.ENTRY), row.get(SIDECAR_LINE.TAGS));
  }
}
