package dev.tagd.index;

import static dev.tagd.index.Sql.arg;
import static dev.tagd.index.schema.Tables.FOLDER;
import static dev.tagd.index.schema.Tables.PENDING_WRITE;
import static org.jooq.impl.DSL.inline;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.WallClock;
import java.util.List;
import org.jooq.impl.DSL;

/** The places whose stores may differ from what they should hold. */
public final class PendingWrites {
  private final Sql sql;

  /** One such place, since when it has waited, and how often it has failed. */
  public record Write(Place place, long since, long attempts) {}

  PendingWrites(Sql sql) {
    this.sql = sql;
  }

  /** Queues a place, to be written at once even if it was backing off. */
  public void add(Place place) {
    sql.run(
        q ->
            q.insertInto(PENDING_WRITE)
                .set(Sql.assignments(List.of(PENDING_WRITE.fields())))
                .onConflict(PENDING_WRITE.FOLDER, PENDING_WRITE.NAME)
                .doUpdate()
                .set(PENDING_WRITE.DUE, inline(0L)),
        place,
        WallClock.micros(),
        0,
        0);
  }

  public boolean has(Place place) {
    return sql.number(q -> q.selectOne().from(PENDING_WRITE).where(atPlace()), place) > 0;
  }

  public void remove(Place place) {
    sql.run(q -> q.deleteFrom(PENDING_WRITE).where(atPlace()), place);
  }

  public void retryAt(Place place, long due) {
    sql.run(
        q ->
            q.update(PENDING_WRITE)
                .set(PENDING_WRITE.DUE, arg(PENDING_WRITE.DUE))
                .set(PENDING_WRITE.ATTEMPTS, PENDING_WRITE.ATTEMPTS.plus(inline(1)))
                .where(atPlace()),
        due,
        place);
  }

  public void clear(Folder folder) {
    sql.run(
        q -> q.deleteFrom(PENDING_WRITE).where(PENDING_WRITE.FOLDER.eq(arg(PENDING_WRITE.FOLDER))),
        folder.id());
  }

  /** The present folders that have a write due by a time. */
  public List<FilePath> foldersDue(long time) {
    return sql.list(
        q ->
            q.select(FOLDER.PATH)
                .from(FOLDER)
                .where(
                    DSL.condition("+{0} = 0", FOLDER.STATE),
                    FOLDER.ID.in(
                        q.select(PENDING_WRITE.FOLDER)
                            .from(PENDING_WRITE)
                            .where(PENDING_WRITE.DUE.le(arg(PENDING_WRITE.DUE))))),
        Row::path,
        time);
  }

  public List<Write> in(Folder folder) {
    return sql.list(
        q ->
            q.select(PENDING_WRITE.NAME, PENDING_WRITE.SINCE, PENDING_WRITE.ATTEMPTS)
                .from(PENDING_WRITE)
                .where(PENDING_WRITE.FOLDER.eq(arg(PENDING_WRITE.FOLDER))),
        row -> new Write(folder.place(row.text()), row.number(), row.number()),
        folder.id());
  }

  /** When the first write that is backing off falls due; 0 if there is none. */
  public long nextRetry() {
    return sql.number(
        q ->
            q.select(DSL.min(PENDING_WRITE.DUE))
                .from(PENDING_WRITE)
                .where(PENDING_WRITE.DUE.gt(arg(PENDING_WRITE.DUE))),
        WallClock.micros());
  }

  public long count() {
    return sql.number(q -> q.selectCount().from(PENDING_WRITE));
  }

  private static org.jooq.Condition atPlace() {
    return PENDING_WRITE
        .FOLDER
        .eq(arg(PENDING_WRITE.FOLDER))
        .and(PENDING_WRITE.NAME.eq(arg(PENDING_WRITE.NAME)));
  }
}
