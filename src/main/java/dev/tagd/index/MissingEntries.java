package dev.tagd.index;

import static dev.tagd.index.HotSql.match;
import static dev.tagd.index.HotSql.params;
import static dev.tagd.index.schema.Tables.ENTRY;
import static dev.tagd.index.schema.Tables.FOLDER;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStamp;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.impl.DSL;

/** Finds the entries whose files are gone. */
public final class MissingEntries {
  private static final Condition MISSING = ENTRY.MISSING_SINCE.isNotNull();
  private static final HotSql MARK_REPLACED =
      new HotSql(
          q ->
              q.update(ENTRY)
                  .set(params(List.of(ENTRY.REPLACED_IN)))
                  .where(
                      match(ENTRY.FOLDER, ENTRY.NAME),
                      EntryRows.is(EntryRows.unindexed(ENTRY.HOLDS_PLACE), true)));
  private static final HotSql REPLACED =
      new HotSql(q -> q.select(ENTRY.ID).from(ENTRY).where(ENTRY.REPLACED_IN.isNotNull()));
  private static final HotSql REPLACED_AT =
      new HotSql(
          q ->
              q.select(ENTRY.ID)
                  .from(ENTRY)
                  .where(
                      match(ENTRY.FOLDER, ENTRY.NAME),
                      EntryRows.unindexed(ENTRY.REPLACED_IN).isNotNull()));
  private static final HotSql BY_HEIR =
      new HotSql(q -> EntryRows.select(q).where(match(ENTRY.HEIR)));

  private static final Field<Long> START = DSL.param("start", Long.class);
  private static final Field<Long> END = DSL.param("end", Long.class);
  private static final Field<Integer> LIMIT = DSL.param("limit", Integer.class);
  private static final HotSql BEFORE =
      new HotSql(
          q ->
              EntryRows.select(q)
                  .where(
                      MISSING,
                      match(ENTRY.HOLDS_PLACE),
                      ENTRY.MISSING_SINCE.lt(END),
                      ENTRY.REPLACED_IN.isNull())
                  .limit(LIMIT));
  private static final HotSql UNTAGGED =
      new HotSql(
          q ->
              EntryRows.select(q)
                  .where(
                      MISSING,
                      EntryRows.is(ENTRY.HOLDS_PLACE, false),
                      ENTRY.MISSING_SINCE.between(START, END),
                      ENTRY.OWN.isNull(),
                      ENTRY.LEDGER.isNull())
                  .limit(LIMIT));
  private static final HotSql EMPTIED =
      new HotSql(
          q ->
              q.selectDistinct(FOLDER.PATH)
                  .from(ENTRY)
                  .join(FOLDER)
                  .on(FOLDER.ID.eq(ENTRY.FOLDER))
                  .where(
                      MISSING,
                      EntryRows.HOLDS_PLACE,
                      ENTRY.MISSING_SINCE.gt(START),
                      EntryRows.unindexed(ENTRY.HEIR).isNull()));
  private static final HotSql LATELY_GONE =
      new HotSql(
          q ->
              q.select(ENTRY.SIZE, ENTRY.MTIME, ENTRY.CTIME, ENTRY.INODE, ENTRY.BIRTH)
                  .from(ENTRY)
                  .where(
                      MISSING,
                      EntryRows.HOLDS_PLACE,
                      EntryRows.IS_FILE,
                      ENTRY.SIZE.gt(DSL.inline(0L)),
                      EntryRows.unindexed(ENTRY.HEIR).isNull()));

  private final Sql sql;

  MissingEntries(Sql sql) {
    this.sql = sql;
  }

  /** Notes that a scan pass found another file at a place. Returns whether any entry held it. */
  public boolean markReplaced(Place place, long pass) {
    return sql.hot(MARK_REPLACED)
            .with(ENTRY.REPLACED_IN, pass)
            .with(ENTRY.FOLDER, place.folder())
            .with(ENTRY.NAME, place.name())
            .execute()
        > 0;
  }

  /** The ids of those that {@link #markReplaced} noted. */
  public List<Long> replaced() {
    return sql.hot(REPLACED).fetch(row -> row.get(ENTRY.ID));
  }

  /** Whether {@link #markReplaced} noted one at a place. */
  public boolean isReplaced(Place place) {
    return sql.hot(REPLACED_AT)
        .with(ENTRY.FOLDER, place.folder())
        .with(ENTRY.NAME, place.name())
        .hasRows();
  }

  /** Some that went missing before a time, and either still hold their place or do not. */
  public List<Entry> before(long time, boolean holdingPlace, int limit) {
    return sql.hot(BEFORE)
        .with(ENTRY.HOLDS_PLACE, holdingPlace)
        .with(END, time)
        .with(LIMIT, limit)
        .fetch(EntryRows::read);
  }

  /** Some without tags that went missing between two times, and hold no place. */
  public List<Entry> untaggedBetween(long start, long end, int limit) {
    return sql.hot(UNTAGGED)
        .with(START, start)
        .with(END, end)
        .with(LIMIT, limit)
        .fetch(EntryRows::read);
  }

  /** The stamps of the files that still hold their places, and have not turned up elsewhere. */
  public List<FileStamp> stampsOfLatelyGone() {
    return sql.hot(LATELY_GONE).fetch(EntryRows::stamp);
  }

  public List<Entry> withHeir(Entry heir) {
    return sql.hot(BY_HEIR).with(ENTRY.HEIR, heir.id()).fetch(EntryRows::read);
  }

  /** The missing folders whose own tags no other has taken over. */
  public List<Entry> taggedFolders() {
    return EntryRows.fetch(
        sql,
        MISSING,
        EntryRows.is(ENTRY.IS_FOLDER, true),
        ENTRY.OWN.isNotNull(),
        ENTRY.HEIR.isNull());
  }

  /** The blank files that lately went missing, and whose tags no other has taken over. */
  public List<Entry> taggedBlankFiles() {
    return EntryRows.fetch(
        sql,
        MISSING,
        EntryRows.HOLDS_PLACE,
        EntryRows.IS_FILE,
        ENTRY.SIZE.eq(0L).or(ENTRY.HASH_STATE.eq(Content.State.UNIFORM)),
        ENTRY.OWN.isNotNull(),
        ENTRY.HEIR.isNull());
  }

  /** Some of the files that went with a missing folder, and had a hash. */
  public List<Entry> sampleUnder(Entry folder, int limit) {
    return EntryRows.fetch(sql, limit, wentWith(folder));
  }

  /** How many such files there are. */
  public long countUnder(Entry folder) {
    return sql.dsl()
        .fetchCount(ENTRY.join(FOLDER).on(FOLDER.ID.eq(ENTRY.FOLDER)), wentWith(folder));
  }

  /**
   * Earlier versions of a file do not count, nor do files that were deleted long before, or came
   * later.
   */
  private static Condition wentWith(Entry folder) {
    dev.tagd.index.schema.tables.Entry heir = ENTRY.as("heir");
    return DSL.and(
        Subtree.contains(FOLDER.PATH, folder.path()),
        EntryRows.unindexed(ENTRY.MISSING_SINCE)
            .gt(folder.absence().orElseThrow().since() - TimeUnit.HOURS.toMicros(1)),
        ENTRY.SINCE.lt(folder.absence().orElseThrow().since()),
        ENTRY.HASH.isNotNull(),
        ENTRY.SIZE.gt(0L),
        DSL.notExists(
            DSL.selectOne()
                .from(heir)
                .where(heir.ID.eq(ENTRY.HEIR), heir.MISSING_SINCE.isNotNull())));
  }

  /** The folders from which something was deleted after a time. */
  public List<FilePath> foldersEmptiedSince(long time) {
    return sql.hot(EMPTIED).with(START, time).fetch(row -> row.get(FOLDER.PATH));
  }
}
