package dev.tagd.index;

import static dev.tagd.index.schema.Tables.HUB_CONTENT;
import static dev.tagd.index.schema.Tables.META;

import dev.tagd.fs.ContentHash;
import dev.tagd.tag.TagLine;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.util.Optional;

/** What was last seen in the hub, for each content that this machine has told it about. */
public final class SharedContents {
  private static final HotSql GET =
      new HotSql(q -> q.selectFrom(HUB_CONTENT).where(HotSql.match(HUB_CONTENT.HASH)));
  private static final HotSql PUT =
      new HotSql(
          q ->
              q.insertInto(HUB_CONTENT)
                  .set(HotSql.params(HUB_CONTENT))
                  .onConflict(HUB_CONTENT.HASH)
                  .doUpdate()
                  .setAllToExcluded());
  private static final HotSql REMOVE =
      new HotSql(q -> q.deleteFrom(HUB_CONTENT).where(HotSql.match(HUB_CONTENT.HASH)));

  /** The names under which the index keeps how far it is with the hub. */
  public static final String SETTINGS = "hub settings";

  public static final String LAST_SYNC = "hub last sync";
  public static final String SWEEP = "hub sweep";
  public static final String MACHINE = "hub machine";

  private final Sql sql;

  /**
   * One content.
   *
   * @param line what the hub held, with what was sent since. Its first line is tags as in a
   *     sidecar.
   * @param places a digest of the paths that the hub was told
   * @param others how many other machines have the content
   * @param merged false while the line is only what this machine has sent
   */
  public record Seen(String line, long places, long others, boolean merged) {
    /** The tags, less those that are withheld from older files. */
    public TagList tags() {
      TagRecord record = TagLine.parse(line.lines().findFirst().orElse(""));
      return record.tags().filter(tag -> !record.note(tag.key()).unshared());
    }
  }

  SharedContents(Sql sql) {
    this.sql = sql;
  }

  public Optional<Seen> get(ContentHash hash) {
    return Optional.ofNullable(
        sql.hot(GET)
            .with(HUB_CONTENT.HASH, hash)
            .fetchOne(
                row ->
                    new Seen(
                        row.get(HUB_CONTENT.SEEN),
                        row.get(HUB_CONTENT.PLACES),
                        row.get(HUB_CONTENT.OTHERS),
                        row.get(HUB_CONTENT.MERGED))));
  }

  public void put(ContentHash hash, Seen seen) {
    sql.hot(PUT)
        .with(HUB_CONTENT.HASH, hash)
        .with(HUB_CONTENT.SEEN, seen.line())
        .with(HUB_CONTENT.PLACES, seen.places())
        .with(HUB_CONTENT.OTHERS, seen.others())
        .with(HUB_CONTENT.MERGED, seen.merged())
        .execute();
  }

  public void remove(ContentHash hash) {
    sql.hot(REMOVE).with(HUB_CONTENT.HASH, hash).execute();
  }

  /** When all was last fetched, in seconds, as far as that was noted; else 0. */
  public long lastSync() {
    return sql.dsl()
        .select(META.VALUE)
        .from(META)
        .where(META.NAME.eq(LAST_SYNC))
        .fetchOptional(META.VALUE)
        .map(Long::parseLong)
        .orElse(0L);
  }

  public void clear() {
    sql.dsl().deleteFrom(HUB_CONTENT).execute();
    sql.dsl().deleteFrom(META).where(META.NAME.startsWith("hub ")).execute();
  }
}
