package dev.tagd.index;

import static dev.tagd.index.Sql.arg;
import static dev.tagd.index.schema.Tables.CONFLICT;
import static dev.tagd.index.schema.Tables.DIRTY_GROUP;
import static dev.tagd.index.schema.Tables.DUPLICATE_GROUP;
import static dev.tagd.index.schema.Tables.ENTRY;
import static dev.tagd.index.schema.Tables.RESPELL;
import static org.jooq.impl.DSL.inline;

import dev.tagd.fs.ContentHash;
import dev.tagd.tag.TagKey;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * The groups of copies, their conflicts, and the work that the next reconcile has. A group is a
 * hash and a circle: the owner of its files, or one number for all owners.
 */
public final class Groups {

  private static final int AT_ONCE = 100;

  private final Sql sql;

  /** Why a hash is on the list for reconciling. The codes are stored in the index. */
  public enum Dirt {
    DUE(0),
    /** A copy is offline. */
    WAITING(1),
    /** The brake holds removals. */
    HELD(2);

    final int code;

    Dirt(int code) {
      this.code = code;
    }
  }

  /** A hash and a circle. */
  public record Group(ContentHash hash, long circle) {}

  /** A key on which the copies of a group differ. */
  public record Conflict(Group group, TagKey key) {}

  private record Summary(ContentHash hash, boolean plain, long owner) {}

  Groups(Sql sql) {
    this.sql = sql;
  }

  /**
   * Sorts out hashes that files have just been found to have. Groups whose copies have no tags of
   * any origin are entered at once, and those that need a closer look are returned.
   */
  public List<ContentHash> enterPlain(
      List<ContentHash> hashes, java.util.function.LongUnaryOperator circleOfOwner) {
    List<ContentHash> others = new ArrayList<>();
    for (int start = 0; start < hashes.size(); start += AT_ONCE) {
      Object[] some =
          Arrays.copyOf(
              hashes.subList(start, Math.min(hashes.size(), start + AT_ONCE)).toArray(), AT_ONCE);
      for (Summary group :
          sql.list(
              Groups::summaries,
              row -> new Summary(row.hash(), row.flag(), row.number()),
              (Object) some)) {
        if (group.plain()) {
          addDuplicated(group.hash(), circleOfOwner.applyAsLong(group.owner()));
        } else {
          others.add(group.hash());
        }
      }
    }
    return others;
  }

  /** Sets the circles in which a hash has two or more copies. */
  public void setDuplicated(ContentHash hash, Set<Long> circles) {
    List<Long> before =
        sql.list(
            q ->
                q.select(DUPLICATE_GROUP.OWNER)
                    .from(DUPLICATE_GROUP)
                    .where(DUPLICATE_GROUP.HASH.eq(arg(DUPLICATE_GROUP.HASH))),
            Row::number,
            hash);
    for (long circle : before) {
      if (!circles.contains(circle)) {
        sql.run(
            q ->
                q.deleteFrom(DUPLICATE_GROUP)
                    .where(
                        DUPLICATE_GROUP.HASH.eq(arg(DUPLICATE_GROUP.HASH)),
                        DUPLICATE_GROUP.OWNER.eq(arg(DUPLICATE_GROUP.OWNER))),
            hash,
            circle);
      }
    }
    for (long circle : circles) {
      if (!before.contains(circle)) {
        addDuplicated(hash, circle);
      }
    }
  }

  /** Visits the groups with two or more copies. */
  public void eachDuplicated(Consumer<Group> visitor) {
    sql.each(
        q -> q.select(DUPLICATE_GROUP.HASH, DUPLICATE_GROUP.OWNER).from(DUPLICATE_GROUP),
        row -> new Group(row.hash(), row.number()),
        visitor);
  }

  public long countDuplicated() {
    return sql.number(q -> q.selectCount().from(DUPLICATE_GROUP));
  }

  /** The next hashes, in order, that two or more entries have. Start with null. */
  public List<ContentHash> repeatedAfter(@Nullable ContentHash last, int limit) {
    return sql.list(
        q ->
            q.select(ENTRY.HASH)
                .from(ENTRY)
                .where(ENTRY.HASH.gt(arg(ENTRY.HASH)))
                .groupBy(ENTRY.HASH)
                .having(DSL.count().gt(inline(1)))
                .orderBy(ENTRY.HASH)
                .limit(arg(ENTRY.ID)),
        Row::hash,
        last == null ? new byte[1] : last,
        limit);
  }

  public void mark(ContentHash hash, Dirt dirt) {
    sql.run(
        q ->
            q.insertInto(DIRTY_GROUP, DIRTY_GROUP.HASH, DIRTY_GROUP.STATE)
                .values(arg(DIRTY_GROUP.HASH), arg(DIRTY_GROUP.STATE))
                .onConflict(DIRTY_GROUP.HASH)
                .doUpdate()
                .setAllToExcluded(),
        hash,
        dirt.code);
  }

  public void unmark(ContentHash hash) {
    sql.run(q -> q.deleteFrom(DIRTY_GROUP).where(DIRTY_GROUP.HASH.eq(arg(DIRTY_GROUP.HASH))), hash);
  }

  public void makeDue(Dirt dirt) {
    sql.run(
        q ->
            q.update(DIRTY_GROUP)
                .set(DIRTY_GROUP.STATE, inline(0L))
                .where(DIRTY_GROUP.STATE.eq(arg(DIRTY_GROUP.STATE))),
        dirt.code);
  }

  /** The next hashes, in order, that are marked so. Start with null. */
  public List<ContentHash> markedAfter(Dirt dirt, @Nullable ContentHash last, int limit) {
    return sql.list(
        q ->
            q.select(DIRTY_GROUP.HASH)
                .from(DIRTY_GROUP)
                .where(
                    DIRTY_GROUP.STATE.eq(arg(DIRTY_GROUP.STATE)),
                    DIRTY_GROUP.HASH.gt(arg(DIRTY_GROUP.HASH)))
                .orderBy(DIRTY_GROUP.HASH)
                .limit(arg(ENTRY.ID)),
        Row::hash,
        dirt.code,
        last == null ? new byte[1] : last,
        limit);
  }

  public List<Conflict> conflicts() {
    return sql.list(q -> q.select(CONFLICT.fields()).from(CONFLICT), Groups::conflict);
  }

  public List<Conflict> conflictsOf(ContentHash hash) {
    return sql.list(
        q -> q.select(CONFLICT.fields()).from(CONFLICT).where(CONFLICT.HASH.eq(arg(CONFLICT.HASH))),
        Groups::conflict,
        hash);
  }

  public void setConflicts(ContentHash hash, List<Conflict> conflicts) {
    sql.run(q -> q.deleteFrom(CONFLICT).where(CONFLICT.HASH.eq(arg(CONFLICT.HASH))), hash);
    for (Conflict conflict : conflicts) {
      sql.run(
          q -> q.insertInto(CONFLICT).values(Sql.args(List.of(CONFLICT.fields()))),
          hash,
          conflict.group().circle(),
          conflict.key().text());
    }
  }

  public long countConflicts() {
    return sql.number(q -> q.selectCount().from(CONFLICT));
  }

  public void wantRespelling(Entry entry) {
    sql.run(
        q -> q.insertInto(RESPELL).values(arg(RESPELL.ENTRY)).onConflictDoNothing(), entry.id());
  }

  /** Takes the ids of some entries that want respelling off the list. */
  public List<Long> takeRespellings(int limit) {
    List<Long> ids =
        sql.list(
            q ->
                q.select(RESPELL.ENTRY)
                    .from(RESPELL)
                    .orderBy(RESPELL.ENTRY)
                    .limit(arg(RESPELL.ENTRY)),
            Row::number,
            limit);
    if (!ids.isEmpty()) {
      sql.run(
          q -> q.deleteFrom(RESPELL).where(RESPELL.ENTRY.le(arg(RESPELL.ENTRY))),
          ids.get(ids.size() - 1));
    }
    return ids;
  }

  private static Conflict conflict(Row row) throws SQLException {
    return new Conflict(new Group(row.hash(), row.number()), new TagKey(row.text()));
  }

  private void addDuplicated(ContentHash hash, long circle) {
    sql.run(
        q ->
            q.insertInto(DUPLICATE_GROUP)
                .values(Sql.args(List.of(DUPLICATE_GROUP.fields())))
                .onConflictDoNothing(),
        hash,
        circle);
  }

  /**
   * A row for each of some hashes, but none for one that a single file without own or shared tags
   * has.
   */
  private static org.jooq.Query summaries(org.jooq.DSLContext dsl) {
    org.jooq.Field<Integer> tagged = DSL.count(DSL.coalesce(ENTRY.OWN, ENTRY.SHARED, ENTRY.LEDGER));
    org.jooq.Condition plain =
        tagged
            .plus(DSL.count(ENTRY.EFFECTIVE))
            .plus(DSL.count(ENTRY.MISSING_SINCE))
            .eq(inline(0))
            .and(DSL.max(ENTRY.HASH_STATE).eq(inline(0L)))
            .and(DSL.min(ENTRY.OWNER).eq(DSL.max(ENTRY.OWNER)));
    return dsl.select(ENTRY.HASH, DSL.field(plain), DSL.min(ENTRY.OWNER))
        .from(ENTRY)
        .where(ENTRY.HASH.in(Sql.args(Collections.nCopies(AT_ONCE, ENTRY.HASH))))
        .groupBy(ENTRY.HASH)
        .having(DSL.count().gt(inline(1)).or(tagged.gt(inline(0))));
  }
}
