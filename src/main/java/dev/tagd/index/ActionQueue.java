package dev.tagd.index;

import static dev.tagd.index.Sql.arg;
import static dev.tagd.index.schema.Tables.ACTION_CHECK;
import static dev.tagd.index.schema.Tables.ACTION_MATCH;
import static dev.tagd.index.schema.Tables.ENTRY;
import static dev.tagd.index.schema.Tables.FOLDER;
import static dev.tagd.index.schema.Tables.KNOWN_ACTION;
import static org.jooq.impl.DSL.exists;
import static org.jooq.impl.DSL.inline;
import static org.jooq.impl.DSL.selectOne;

import dev.tagd.fs.WallClock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Which files match which actions, and which of those are still to be run. */
public final class ActionQueue {
  private final Sql sql;

  /** An action that is to run for an entry, and how often it has failed. */
  public record Job(long entry, String action, long attempts) {}

  ActionQueue(Sql sql) {
    this.sql = sql;
  }

  public void wantCheck(long entry) {
    sql.run(
        q -> q.insertInto(ACTION_CHECK).values(arg(ACTION_CHECK.ENTRY)).onConflictDoNothing(),
        entry);
  }

  /** The next ids, in order, of entries that want a check. */
  public List<Long> checksAfter(long last, int limit) {
    return sql.list(
        q ->
            q.select(ACTION_CHECK.ENTRY)
                .from(ACTION_CHECK)
                .where(ACTION_CHECK.ENTRY.gt(arg(ACTION_CHECK.ENTRY)))
                .orderBy(ACTION_CHECK.ENTRY)
                .limit(arg(ACTION_CHECK.ENTRY)),
        Row::number,
        last,
        limit);
  }

  public void checked(long entry) {
    sql.run(
        q -> q.deleteFrom(ACTION_CHECK).where(ACTION_CHECK.ENTRY.eq(arg(ACTION_CHECK.ENTRY))),
        entry);
  }

  /** The query that each action had when it was last seen, by name. */
  public Map<String, String> known() {
    Map<String, String> queries = new HashMap<>();
    sql.each(
        q -> q.select(KNOWN_ACTION.fields()).from(KNOWN_ACTION),
        row -> Map.entry(row.text(), row.text()),
        known -> queries.put(known.getKey(), known.getValue()));
    return queries;
  }

  public void remember(String action, String query) {
    sql.run(
        q ->
            q.insertInto(KNOWN_ACTION)
                .values(Sql.args(List.of(KNOWN_ACTION.fields())))
                .onConflict(KNOWN_ACTION.NAME)
                .doUpdate()
                .setAllToExcluded(),
        action,
        query);
  }

  /** Drops the matches of an action that are not queued. */
  public void unmatchAll(String action) {
    sql.run(
        q ->
            q.deleteFrom(ACTION_MATCH)
                .where(ACTION_MATCH.NAME.eq(arg(ACTION_MATCH.NAME)), ACTION_MATCH.DUE.isNull()),
        action);
  }

  public void forget(String action) {
    sql.run(
        q -> q.deleteFrom(KNOWN_ACTION).where(KNOWN_ACTION.NAME.eq(arg(KNOWN_ACTION.NAME))),
        action);
    sql.run(
        q -> q.deleteFrom(ACTION_MATCH).where(ACTION_MATCH.NAME.eq(arg(ACTION_MATCH.NAME))),
        action);
  }

  /** Notes a match, and queues it if asked to, unless it was known. */
  public void match(long entry, String action, boolean queue) {
    sql.run(
        q ->
            q.insertInto(ACTION_MATCH)
                .values(Sql.args(List.of(ACTION_MATCH.fields())))
                .onConflictDoNothing(),
        entry,
        action,
        queue ? 0 : null,
        0);
  }

  /** Notes that an entry no longer matches. One that is queued stays so. */
  public void unmatch(long entry, String action) {
    sql.run(
        q -> q.deleteFrom(ACTION_MATCH).where(isMatch(), ACTION_MATCH.DUE.isNull()), entry, action);
  }

  /** Some jobs for present files that are due by a time. */
  public List<Job> due(long time, int limit) {
    return sql.list(
        q ->
            q.select(ACTION_MATCH.ENTRY, ACTION_MATCH.NAME, ACTION_MATCH.ATTEMPTS)
                .from(ACTION_MATCH)
                .where(ACTION_MATCH.DUE.le(arg(ACTION_MATCH.DUE)), isRunnable())
                .orderBy(ACTION_MATCH.DUE)
                .limit(arg(ACTION_MATCH.DUE)),
        row -> new Job(row.number(), row.text(), row.number()),
        time,
        limit);
  }

  /** When the first job that is backing off falls due; 0 if there is none. */
  public long nextRetry() {
    return sql.number(
        q ->
            q.select(DSL.min(ACTION_MATCH.DUE))
                .from(ACTION_MATCH)
                .where(ACTION_MATCH.DUE.gt(arg(ACTION_MATCH.DUE))),
        WallClock.micros());
  }

  /** Sets when a job is to be tried again; null takes it off the queue. */
  public void reschedule(Job job, @Nullable Long due) {
    sql.run(
        q ->
            q.update(ACTION_MATCH)
                .set(Sql.assignments(List.of(ACTION_MATCH.DUE, ACTION_MATCH.ATTEMPTS)))
                .where(isMatch()),
        due,
        job.attempts() + 1,
        job.entry(),
        job.action());
  }

  public long countQueued() {
    return sql.number(
        q -> q.selectCount().from(ACTION_MATCH).where(ACTION_MATCH.DUE.isNotNull(), isRunnable()));
  }

  public void copyMatches(Entry from, Entry to) {
    sql.run(
        q ->
            q.insertInto(ACTION_MATCH)
                .select(
                    DSL.select(
                            arg(ACTION_MATCH.ENTRY),
                            ACTION_MATCH.NAME,
                            ACTION_MATCH.DUE,
                            ACTION_MATCH.ATTEMPTS)
                        .from(ACTION_MATCH)
                        .where(ACTION_MATCH.ENTRY.eq(arg(ACTION_MATCH.ENTRY))))
                .onConflictDoNothing(),
        to.id(),
        from.id());
  }

  void handOver(Entry from, Entry to) {
    copyMatches(from, to);
    sql.run(
        q -> q.deleteFrom(ACTION_MATCH).where(ACTION_MATCH.ENTRY.eq(arg(ACTION_MATCH.ENTRY))),
        from.id());
  }

  private static org.jooq.Condition isMatch() {
    return ACTION_MATCH
        .ENTRY
        .eq(arg(ACTION_MATCH.ENTRY))
        .and(ACTION_MATCH.NAME.eq(arg(ACTION_MATCH.NAME)));
  }

  private static org.jooq.Condition isRunnable() {
    return exists(
        selectOne()
            .from(ENTRY)
            .join(FOLDER)
            .on(FOLDER.ID.eq(ENTRY.FOLDER))
            .where(
                ENTRY.ID.eq(ACTION_MATCH.ENTRY), EntryRows.PRESENT, FOLDER.STATE.eq(inline(0L))));
  }
}
