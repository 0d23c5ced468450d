package dev.tagd.index;

import static dev.tagd.index.Sql.arg;
import static dev.tagd.index.schema.Tables.JOURNAL_BATCH;
import static dev.tagd.index.schema.Tables.JOURNAL_CHANGE;
import static org.jooq.impl.DSL.inline;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.WallClock;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagLine;
import dev.tagd.tag.TagRecord;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Every change to own tags, in batches that have a cause. */
public final class Journal {
  private final Sql sql;

  /** Changes that were made together. The time is in microseconds. */
  public record Batch(long id, long time, String cause, boolean undone) {}

  /**
   * One tag of one file, before and after: held, rejected or absent.
   *
   * @param entry zero if the index no longer has the file
   * @param path where the file was at the time
   */
  public record Change(long entry, FilePath path, TagRecord before, TagRecord after) {
    /** One change for each key in which two records differ. */
    public static List<Change> between(
        long entry, FilePath path, TagRecord before, TagRecord after) {
      Set<TagKey> keys = before.keys();
      keys.addAll(after.keys());
      return keys.stream()
          .map(key -> new Change(entry, path, before.only(key), after.only(key)))
          .filter(change -> !change.before.equals(change.after))
          .toList();
    }

    public TagKey key() {
      return (after.isEmpty() ? before : after).keys().iterator().next();
    }
  }

  Journal(Sql sql) {
    this.sql = sql;
  }

  /** Starts a batch and returns its id. */
  public long begin(String cause) {
    long id = sql.number(q -> q.select(DSL.max(JOURNAL_BATCH.ID)).from(JOURNAL_BATCH)) + 1;
    sql.run(
        q -> q.insertInto(JOURNAL_BATCH).values(Sql.args(List.of(JOURNAL_BATCH.fields()))),
        id,
        WallClock.micros(),
        cause,
        false);
    return id;
  }

  public void add(long batch, Change change) {
    sql.run(
        q ->
            q.insertInto(JOURNAL_CHANGE)
                .set(
                    Sql.assignments(
                        List.of(
                            JOURNAL_CHANGE.BATCH,
                            JOURNAL_CHANGE.ENTRY,
                            JOURNAL_CHANGE.PATH,
                            JOURNAL_CHANGE.OLD_TAG,
                            JOURNAL_CHANGE.NEW_TAG))),
        batch,
        change.entry(),
        change.path(),
        TagLine.format(change.before()),
        TagLine.format(change.after()));
  }

  public @Nullable Batch batch(long id) {
    return sql.one(
        q ->
            q.select(JOURNAL_BATCH.fields())
                .from(JOURNAL_BATCH)
                .where(JOURNAL_BATCH.ID.eq(arg(JOURNAL_BATCH.ID))),
        Journal::readBatch,
        id);
  }

  /** The newest batch with an id below the given one. */
  public @Nullable Batch before(long id) {
    return batch(
        sql.number(
            q ->
                q.select(DSL.max(JOURNAL_BATCH.ID))
                    .from(JOURNAL_BATCH)
                    .where(JOURNAL_BATCH.ID.lt(arg(JOURNAL_BATCH.ID))),
            id));
  }

  /** The batches that changed an entry, newest first. */
  public List<Batch> batchesOf(Entry entry) {
    return sql.list(
        q ->
            q.select(JOURNAL_BATCH.fields())
                .from(JOURNAL_BATCH)
                .where(
                    JOURNAL_BATCH.ID.in(
                        q.select(JOURNAL_CHANGE.BATCH)
                            .from(JOURNAL_CHANGE)
                            .where(JOURNAL_CHANGE.ENTRY.eq(arg(JOURNAL_CHANGE.ENTRY)))))
                .orderBy(JOURNAL_BATCH.ID.desc()),
        Journal::readBatch,
        entry.id());
  }

  public List<Change> changes(Batch batch) {
    return sql.list(
        q ->
            q.select(
                    JOURNAL_CHANGE.ENTRY,
                    JOURNAL_CHANGE.PATH,
                    JOURNAL_CHANGE.OLD_TAG,
                    JOURNAL_CHANGE.NEW_TAG)
                .from(JOURNAL_CHANGE)
                .where(JOURNAL_CHANGE.BATCH.eq(arg(JOURNAL_CHANGE.BATCH)))
                .orderBy(JOURNAL_CHANGE.ID),
        row ->
            new Change(
                row.number(), row.path(), TagLine.parse(row.text()), TagLine.parse(row.text())),
        batch.id());
  }

  public void markUndone(Batch batch) {
    sql.run(
        q ->
            q.update(JOURNAL_BATCH)
                .set(JOURNAL_BATCH.UNDONE, inline(1L))
                .where(JOURNAL_BATCH.ID.eq(arg(JOURNAL_BATCH.ID))),
        batch.id());
  }

  private static Batch readBatch(Row row) throws SQLException {
    return new Batch(row.number(), row.number(), row.text(), row.flag());
  }
}
