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
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The groups of copies, their conflicts, and the work that the next reconcile has. A group is a
 * hash and a circle: the owner of its files, or one number for all owners.
 */
public final class Groups {

  private final Sql sql;

  /** Why a hash is on the list for reconciling. The codes are stored in the index. */
  public enum MergeState {
    DUE(0),
    /** A copy is offline. */
    WAITING(1),
    /** The brake holds removals. */
    HELD(2);

    final int code;

    MergeState(int code) {
      this.code = code;
    }
  }

  /** A hash and a circle. */
  public record Group(ContentHash hash, long ownerGroup) {}

  /** A key on which the copies of a group differ. */
  public record Conflict(Group group, TagKey key) {}

  Groups(Sql sql) {
    this.sql = sql;
  }

  public void addDuplicated(ContentHash hash, long ownerGroup) {
    sql.run(
        q ->
            q.insertInto(DUPLICATE_GROUP)
                .values(Sql.args(List.of(DUPLICATE_GROUP.fields())))
                .onConflictDoNothing(),
        hash,
        ownerGroup);
  }

  /** Sets the circles in which a hash has two or more copies. */
  public void setDuplicated(ContentHash hash, Set<Long> ownerGroups) {
    List<Long> before =
        sql.list(
            q ->
                q.select(DUPLICATE_GROUP.OWNER)
                    .from(DUPLICATE_GROUP)
                    .where(DUPLICATE_GROUP.HASH.eq(arg(DUPLICATE_GROUP.HASH))),
            Row::number,
            hash);
    for (long ownerGroup : before) {
      if (!ownerGroups.contains(ownerGroup)) {
        sql.run(
            q ->
                q.deleteFrom(DUPLICATE_GROUP)
                    .where(
                        DUPLICATE_GROUP.HASH.eq(arg(DUPLICATE_GROUP.HASH)),
                        DUPLICATE_GROUP.OWNER.eq(arg(DUPLICATE_GROUP.OWNER))),
            hash,
            ownerGroup);
      }
    }
    for (long ownerGroup : ownerGroups) {
      if (!before.contains(ownerGroup)) {
        addDuplicated(hash, ownerGroup);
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

  public void mark(ContentHash hash, MergeState state) {
    sql.run(
        q ->
            q.insertInto(DIRTY_GROUP, DIRTY_GROUP.HASH, DIRTY_GROUP.STATE)
                .values(arg(DIRTY_GROUP.HASH), arg(DIRTY_GROUP.STATE))
                .onConflict(DIRTY_GROUP.HASH)
                .doUpdate()
                .setAllToExcluded(),
        hash,
        state.code);
  }

  public void unmark(ContentHash hash) {
    sql.run(q -> q.deleteFrom(DIRTY_GROUP).where(DIRTY_GROUP.HASH.eq(arg(DIRTY_GROUP.HASH))), hash);
  }

  public void makeDue(MergeState state) {
    sql.run(
        q ->
            q.update(DIRTY_GROUP)
                .set(DIRTY_GROUP.STATE, inline(0L))
                .where(DIRTY_GROUP.STATE.eq(arg(DIRTY_GROUP.STATE))),
        state.code);
  }

  /** The next hashes, in order, that are marked so. Start with null. */
  public List<ContentHash> markedAfter(MergeState state, @Nullable ContentHash last, int limit) {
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
        state.code,
        last == null ? new byte[1] : last,
        limit);
  }

  /** As {@link #markedAfter} for those that are due, but only if a copy has changes to tell of. */
  public List<ContentHash> editedAfter(@Nullable ContentHash last, int limit) {
    return sql.list(
        q ->
            q.select(DIRTY_GROUP.HASH)
                .from(DIRTY_GROUP)
                .where(DIRTY_GROUP.STATE.eq(inline(0L)), DIRTY_GROUP.HASH.gt(arg(DIRTY_GROUP.HASH)))
                .andExists(
                    q.selectOne()
                        .from(ENTRY)
                        .where(ENTRY.HASH.eq(DIRTY_GROUP.HASH), ENTRY.LEDGER.isNotNull()))
                .orderBy(DIRTY_GROUP.HASH)
                .limit(arg(ENTRY.ID)),
        Row::hash,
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
          conflict.group().ownerGroup(),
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
}
