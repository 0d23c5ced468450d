package dev.tagd.index;

import static dev.tagd.index.HotSql.match;
import static dev.tagd.index.HotSql.param;
import static dev.tagd.index.HotSql.params;
import static dev.tagd.index.schema.Tables.CONFLICT;
import static dev.tagd.index.schema.Tables.DIRTY_GROUP;
import static dev.tagd.index.schema.Tables.DUPLICATE_GROUP;
import static dev.tagd.index.schema.Tables.ENTRY;
import static dev.tagd.index.schema.Tables.RESPELL;

import dev.tagd.fs.ContentHash;
import dev.tagd.tag.TagKey;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * The groups of copies, their conflicts, and the work that the next reconcile has. A group is a
 * hash and an owner group: the owner of its files, or one number that stands for all owners.
 */
public final class Groups {
  private static final HotSql ADD =
      new HotSql(
          q -> q.insertInto(DUPLICATE_GROUP).set(params(DUPLICATE_GROUP)).onConflictDoNothing());
  private static final HotSql REMOVE =
      new HotSql(
          q ->
              q.deleteFrom(DUPLICATE_GROUP)
                  .where(match(DUPLICATE_GROUP.HASH, DUPLICATE_GROUP.OWNER)));
  private static final HotSql OWNERS =
      new HotSql(
          q ->
              q.select(DUPLICATE_GROUP.OWNER)
                  .from(DUPLICATE_GROUP)
                  .where(match(DUPLICATE_GROUP.HASH)));
  private static final HotSql MARK =
      new HotSql(
          q ->
              q.insertInto(DIRTY_GROUP)
                  .set(params(DIRTY_GROUP))
                  .onConflict(DIRTY_GROUP.HASH)
                  .doUpdate()
                  .setAllToExcluded());
  private static final HotSql STATE =
      new HotSql(q -> q.select(DIRTY_GROUP.STATE).from(DIRTY_GROUP).where(match(DIRTY_GROUP.HASH)));
  private static final HotSql UNMARK =
      new HotSql(q -> q.deleteFrom(DIRTY_GROUP).where(match(DIRTY_GROUP.HASH)));
  private static final HotSql CONFLICTS =
      new HotSql(q -> q.selectFrom(CONFLICT).where(match(CONFLICT.HASH)));

  private static final Field<Integer> LIMIT = DSL.param("limit", Integer.class);
  private static final HotSql TO_RESPELL =
      new HotSql(q -> q.selectFrom(RESPELL).orderBy(RESPELL.ENTRY).limit(LIMIT));
  private static final HotSql DUE = new HotSql(q -> due(q, DSL.noCondition()));
  private static final HotSql EDITED =
      new HotSql(
          q ->
              due(
                  q,
                  DSL.exists(
                      DSL.selectOne()
                          .from(ENTRY)
                          .where(ENTRY.HASH.eq(DIRTY_GROUP.HASH), ENTRY.LEDGER.isNotNull()))));

  /** A hash starts with its algorithm's code, and none is 0. */
  private static final ContentHash BEFORE_ANY = ContentHash.fromBytes(new byte[1]);

  private final Sql sql;
  private final DSLContext dsl;

  /** The files that count as copies of each other. */
  public record Group(ContentHash hash, long ownerGroup) {}

  /** A key on which the copies of a group differ. */
  public record Conflict(Group group, TagKey key) {}

  Groups(Sql sql) {
    this.sql = sql;
    this.dsl = sql.dsl();
  }

  public void addDuplicated(ContentHash hash, long ownerGroup) {
    sql.hot(ADD).with(DUPLICATE_GROUP.HASH, hash).with(DUPLICATE_GROUP.OWNER, ownerGroup).execute();
  }

  /** Sets the owner groups in which a hash has two or more copies. */
  public void setDuplicated(ContentHash hash, Set<Long> ownerGroups) {
    List<Long> before =
        sql.hot(OWNERS)
            .with(DUPLICATE_GROUP.HASH, hash)
            .fetch(row -> row.get(DUPLICATE_GROUP.OWNER));
    for (long ownerGroup : before) {
      if (!ownerGroups.contains(ownerGroup)) {
        sql.hot(REMOVE)
            .with(DUPLICATE_GROUP.HASH, hash)
            .with(DUPLICATE_GROUP.OWNER, ownerGroup)
            .execute();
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
    sql.stream(
        dsl.selectFrom(DUPLICATE_GROUP),
        row ->
            visitor.accept(
                new Group(row.get(DUPLICATE_GROUP.HASH), row.get(DUPLICATE_GROUP.OWNER))));
  }

  public long countDuplicated() {
    return dsl.fetchCount(DUPLICATE_GROUP);
  }

  /** Puts a content on the list for merging. */
  public void mark(ContentHash hash, MergeState state) {
    sql.hot(MARK).with(DIRTY_GROUP.HASH, hash).with(DIRTY_GROUP.STATE, state).execute();
  }

  /** Whether a content has yet to be merged, or the brake holds it. */
  public boolean isUnmerged(ContentHash hash) {
    return sql
        .hot(STATE)
        .with(DIRTY_GROUP.HASH, hash)
        .fetch(row -> row.get(DIRTY_GROUP.STATE))
        .stream()
        .anyMatch(state -> state != MergeState.WAITING);
  }

  public void unmark(ContentHash hash) {
    sql.hot(UNMARK).with(DIRTY_GROUP.HASH, hash).execute();
  }

  /** Makes all that are in a state due. */
  public void makeDue(MergeState state) {
    dsl.update(DIRTY_GROUP)
        .set(DIRTY_GROUP.STATE, MergeState.DUE)
        .where(DIRTY_GROUP.STATE.eq(state))
        .execute();
  }

  /** The next hashes, in order, that are due for merging. Start with null. */
  public List<ContentHash> dueAfter(@Nullable ContentHash last, int limit) {
    return page(DUE, last, limit);
  }

  /** As {@link #dueAfter}, but only those of which a copy has changes that are not merged yet. */
  public List<ContentHash> editedAfter(@Nullable ContentHash last, int limit) {
    return page(EDITED, last, limit);
  }

  public List<Conflict> conflicts() {
    return sql.list(dsl.selectFrom(CONFLICT), Groups::conflict);
  }

  public List<Conflict> conflictsOf(ContentHash hash) {
    return sql.hot(CONFLICTS).with(CONFLICT.HASH, hash).fetch(Groups::conflict);
  }

  public void setConflicts(ContentHash hash, List<Conflict> conflicts) {
    dsl.deleteFrom(CONFLICT).where(CONFLICT.HASH.eq(hash)).execute();
    for (Conflict conflict : conflicts) {
      dsl.insertInto(CONFLICT)
          .set(CONFLICT.HASH, hash)
          .set(CONFLICT.OWNER, conflict.group().ownerGroup())
          .set(CONFLICT.TAG_KEY, conflict.key())
          .execute();
    }
  }

  public long countConflicts() {
    return dsl.fetchCount(CONFLICT);
  }

  public void wantRespelling(Entry entry) {
    dsl.insertInto(RESPELL).set(RESPELL.ENTRY, entry.id()).onConflictDoNothing().execute();
  }

  /** Takes the ids of some entries that want respelling off the list. */
  public List<Long> takeRespellings(int limit) {
    List<Long> ids = sql.hot(TO_RESPELL).with(LIMIT, limit).fetch(row -> row.get(RESPELL.ENTRY));
    if (!ids.isEmpty()) {
      dsl.deleteFrom(RESPELL).where(RESPELL.ENTRY.le(ids.get(ids.size() - 1))).execute();
    }
    return ids;
  }

  private List<ContentHash> page(HotSql statement, @Nullable ContentHash last, int limit) {
    return sql.hot(statement)
        .with(DIRTY_GROUP.HASH, last == null ? BEFORE_ANY : last)
        .with(LIMIT, limit)
        .fetch(row -> row.get(DIRTY_GROUP.HASH));
  }

  private static org.jooq.Query due(DSLContext dsl, Condition also) {
    return dsl.select(DIRTY_GROUP.HASH)
        .from(DIRTY_GROUP)
        .where(
            EntryRows.is(DIRTY_GROUP.STATE, MergeState.DUE),
            DIRTY_GROUP.HASH.gt(param(DIRTY_GROUP.HASH)),
            also)
        .orderBy(DIRTY_GROUP.HASH)
        .limit(LIMIT);
  }

  private static Conflict conflict(Row row) {
    return new Conflict(
        new Group(row.get(CONFLICT.HASH), row.get(CONFLICT.OWNER)), row.get(CONFLICT.TAG_KEY));
  }
}
