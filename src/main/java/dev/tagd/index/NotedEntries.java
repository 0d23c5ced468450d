package dev.tagd.index;

import static dev.tagd.index.schema.Tables.ENTRY;
import static dev.tagd.index.schema.Tables.NOTED_ENTRY;

import dev.tagd.tag.KeyNote;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.impl.DSL;

/** Finds the entries whose own tags have old stamps, or values in conflict. */
public final class NotedEntries {
  private static final Field<Integer> LIMIT = DSL.param("limit", Integer.class);
  private static final HotSql PUT =
      new HotSql(
          q ->
              q.insertInto(NOTED_ENTRY)
                  .set(HotSql.params(NOTED_ENTRY))
                  .onConflict(NOTED_ENTRY.ENTRY)
                  .doUpdate()
                  .setAllToExcluded());
  private static final HotSql REMOVE =
      new HotSql(q -> q.deleteFrom(NOTED_ENTRY).where(HotSql.match(NOTED_ENTRY.ENTRY)));
  private static final HotSql STAMPED_BEFORE =
      new HotSql(
          q ->
              EntryRows.select(q)
                  .join(NOTED_ENTRY)
                  .on(NOTED_ENTRY.ENTRY.eq(ENTRY.ID))
                  .where(NOTED_ENTRY.OLDEST_STAMP.lt(HotSql.param(NOTED_ENTRY.OLDEST_STAMP)))
                  .limit(LIMIT));
  private static final Condition IN_CONFLICT =
      NOTED_ENTRY.CONFLICTS.gt(DSL.inline(0L)).and(EntryRows.PRESENT);

  private final Sql sql;

  NotedEntries(Sql sql) {
    this.sql = sql;
  }

  /** Brings a saved entry's row up to date. */
  public void update(Entry entry) {
    Collection<KeyNote> notes = entry.own().notes().values();
    if (notes.isEmpty()) {
      sql.hot(REMOVE).with(NOTED_ENTRY.ENTRY, entry.id()).execute();
    } else {
      sql.hot(PUT)
          .with(NOTED_ENTRY.ENTRY, entry.id())
          .with(
              NOTED_ENTRY.OLDEST_STAMP,
              Row.nullable(
                  notes.stream()
                      .filter(KeyNote::isStamped)
                      .mapToLong(note -> note.stamp().getEpochSecond())
                      .min()))
          .with(
              NOTED_ENTRY.CONFLICTS,
              notes.stream().filter(note -> !note.rivals().isEmpty()).count())
          .execute();
    }
  }

  /** Some entries that have a stamp from before the second of a time. */
  public List<Entry> stampedBefore(Instant time, int limit) {
    return sql.hot(STAMPED_BEFORE)
        .with(NOTED_ENTRY.OLDEST_STAMP, time.getEpochSecond())
        .with(LIMIT, limit)
        .fetch(EntryRows::read);
  }

  /** The present entries that have a tag with rival values. */
  public List<Entry> inConflict() {
    return sql.list(
        EntryRows.select(sql.dsl())
            .join(NOTED_ENTRY)
            .on(NOTED_ENTRY.ENTRY.eq(ENTRY.ID))
            .where(IN_CONFLICT),
        EntryRows::read);
  }

  /** How many such tags there are. */
  public long countConflicts() {
    return sql.dsl()
        .select(DSL.coalesce(DSL.sum(NOTED_ENTRY.CONFLICTS), BigDecimal.ZERO))
        .from(NOTED_ENTRY)
        .join(ENTRY)
        .on(NOTED_ENTRY.ENTRY.eq(ENTRY.ID))
        .where(IN_CONFLICT)
        .fetchSingleInto(long.class);
  }
}
