package dev.tagd.index;

import static dev.tagd.index.schema.Tables.ENTRY;
import static dev.tagd.index.schema.Tables.OUTSIDE_EDIT;

import dev.tagd.fs.WallClock;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;

/**
 * The recent edits in stores that removed a tag or replaced a value. What follows one may yet show
 * that no person made it.
 */
public final class OutsideEdits {
  /** How long an edit is recent. A sync tool delivers a file and its line within this. */
  public static final Duration SPAN = Duration.ofMinutes(5);

  private static final HotSql ADD =
      new HotSql(
          q ->
              q.insertInto(OUTSIDE_EDIT)
                  .set(
                      HotSql.params(
                          List.of(
                              OUTSIDE_EDIT.ENTRY,
                              OUTSIDE_EDIT.TIME,
                              OUTSIDE_EDIT.KIND,
                              OUTSIDE_EDIT.TAGS,
                              OUTSIDE_EDIT.MERGED))));
  private static final HotSql OF_ENTRY =
      new HotSql(q -> q.selectFrom(OUTSIDE_EDIT).where(HotSql.match(OUTSIDE_EDIT.ENTRY)));
  private static final HotSql ANY =
      new HotSql(q -> q.selectOne().from(OUTSIDE_EDIT).limit(DSL.inline(1)));
  private static final Condition UNMERGED_REMOVAL =
      OUTSIDE_EDIT.MERGED.eq(false).and(OUTSIDE_EDIT.TAGS.ne(TagRecord.EMPTY));

  private final Sql sql;
  private final DSLContext dsl;

  /** The codes are stored in the index. */
  public enum Kind {
    ATTRIBUTE(0),
    LINE(1),
    WHOLE_LINE(2);

    final int code;

    Kind(int code) {
      this.code = code;
    }
  }

  /** {@code removed} are the tags that it took off. */
  public record Edit(long id, long entry, Kind kind, TagList removed) {}

  OutsideEdits(Sql sql) {
    this.sql = sql;
    this.dsl = sql.dsl();
  }

  public void add(Entry entry, Kind kind, TagList removed) {
    sql.hot(ADD)
        .with(OUTSIDE_EDIT.ENTRY, entry.id())
        .with(OUTSIDE_EDIT.TIME, WallClock.micros())
        .with(OUTSIDE_EDIT.KIND, kind)
        .with(OUTSIDE_EDIT.TAGS, TagRecord.of(removed))
        .with(OUTSIDE_EDIT.MERGED, false)
        .execute();
  }

  public boolean isEmpty() {
    return !sql.hot(ANY).hasRows();
  }

  public List<Edit> of(Entry entry) {
    return sql.hot(OF_ENTRY).with(OUTSIDE_EDIT.ENTRY, entry.id()).fetch(OutsideEdits::read);
  }

  /** The removals since the last merge. */
  public List<Edit> unmergedRemovals() {
    return fetch(() -> UNMERGED_REMOVAL);
  }

  /** From how many files those took tags. */
  public long countUnmergedFiles() {
    return isEmpty()
        ? 0
        : dsl.select(DSL.countDistinct(OUTSIDE_EDIT.ENTRY))
            .from(OUTSIDE_EDIT)
            .where(UNMERGED_REMOVAL)
            .fetchSingleInto(long.class);
  }

  /** The lines that went lately, and whose files have gone since. */
  public List<Edit> linesOfMissingFiles() {
    return fetch(
        () ->
            OUTSIDE_EDIT
                .KIND
                .eq(Kind.WHOLE_LINE)
                .and(OUTSIDE_EDIT.TIME.gt(WallClock.ago(SPAN)))
                .andExists(
                    DSL.selectOne()
                        .from(ENTRY)
                        .where(
                            ENTRY.ID.eq(OUTSIDE_EDIT.ENTRY),
                            ENTRY.MISSING_SINCE.isNotNull(),
                            ENTRY.REPLACED_IN.isNull())));
  }

  /** Those that are merged, and no longer recent. */
  public List<Edit> over() {
    return fetch(() -> OUTSIDE_EDIT.MERGED.eq(true).and(OUTSIDE_EDIT.TIME.le(WallClock.ago(SPAN))));
  }

  /** Notes that a merge has passed on the edits made up to a time. */
  public void markMerged(long time) {
    if (!isEmpty()) {
      dsl.update(OUTSIDE_EDIT)
          .set(OUTSIDE_EDIT.MERGED, true)
          .where(OUTSIDE_EDIT.MERGED.eq(false), OUTSIDE_EDIT.TIME.le(time))
          .execute();
    }
  }

  public void remove(Edit edit) {
    dsl.deleteFrom(OUTSIDE_EDIT).where(OUTSIDE_EDIT.ID.eq(edit.id())).execute();
  }

  public void handOver(Entry from, Entry to) {
    if (!of(from).isEmpty()) {
      dsl.update(OUTSIDE_EDIT)
          .set(OUTSIDE_EDIT.ENTRY, to.id())
          .where(OUTSIDE_EDIT.ENTRY.eq(from.id()))
          .execute();
    }
  }

  /** Every scan and reconcile asks, so the condition is built only if there are rows. */
  private List<Edit> fetch(Supplier<Condition> condition) {
    return isEmpty()
        ? List.of()
        : sql.list(
            dsl.selectFrom(OUTSIDE_EDIT).where(condition.get()).orderBy(OUTSIDE_EDIT.ID),
            OutsideEdits::read);
  }

  private static Edit read(Row row) {
    return new Edit(
        row.get(OUTSIDE_EDIT.ID),
        row.get(OUTSIDE_EDIT.ENTRY),
        row.get(OUTSIDE_EDIT.KIND),
        row.get(OUTSIDE_EDIT.TAGS).tags());
  }
}
