package dev.tagd.index;

import static dev.tagd.index.Sql.arg;
import static dev.tagd.index.schema.Tables.ACTION_MATCH;
import static dev.tagd.index.schema.Tables.ENTRY;
import static dev.tagd.index.schema.Tables.FOLDER;
import static dev.tagd.index.schema.Tables.JOURNAL_CHANGE;
import static dev.tagd.index.schema.Tables.SIDECAR_LINE;
import static org.jooq.impl.DSL.inline;

import dev.tagd.fs.Bytes;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.tag.EffectiveTags;
import java.util.List;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Finds and saves entries. */
public final class Entries {

  private final Sql sql;
  private final TagIndex tagIndex;
  private long lastId;

  Entries(Sql sql) {
    this.sql = sql;
    this.tagIndex = new TagIndex(sql);
  }

  public @Nullable Entry get(long id) {
    return sql.one(q -> EntryRows.select(q).where(ENTRY.ID.eq(arg(ENTRY.ID))), EntryRows::read, id);
  }

  /** The entry that is present at a path. */
  public @Nullable Entry at(FilePath path) {
    return sql.one(
        q ->
            EntryRows.select(q)
                .where(
                    FOLDER.PATH.eq(arg(FOLDER.PATH)),
                    ENTRY.NAME.eq(arg(ENTRY.NAME)),
                    EntryRows.PRESENT),
        EntryRows::read,
        path.parent(),
        Bytes.encode(path.name()));
  }

  /** The entries that are present at a place, or are missing and hold it. */
  public List<Entry> holding(Place place) {
    return sql.list(
        q -> EntryRows.select(q).where(EntryRows.atPlace(), holdsAPlace()), EntryRows::read, place);
  }

  /** The entries that are present in a folder, or are missing and hold a place in it. */
  public List<Entry> holding(Folder folder) {
    return sql.list(
        q -> EntryRows.select(q).where(ENTRY.FOLDER.eq(arg(ENTRY.FOLDER)), holdsAPlace()),
        EntryRows::read,
        folder.id());
  }

  /** Missing entries too. */
  public List<Entry> withInode(long inode) {
    return sql.list(
        q -> EntryRows.select(q).where(ENTRY.INODE.eq(arg(ENTRY.INODE))), EntryRows::read, inode);
  }

  /** Missing entries too, and those whose hash is no longer current. */
  public List<Entry> withHash(ContentHash hash) {
    return sql.list(
        q -> EntryRows.select(q).where(ENTRY.HASH.eq(arg(ENTRY.HASH))), EntryRows::read, hash);
  }

  /** Present files within a range of sizes that wait to be hashed, newest first. */
  public List<Entry> unhashed(long leastSize, long mostSize, long belowId, int limit) {
    return sql.list(
        q ->
            EntryRows.select(q)
                .where(
                    isUnhashed(),
                    ENTRY.SIZE.between(arg(ENTRY.SIZE), arg(ENTRY.SIZE)),
                    ENTRY.ID.lt(arg(ENTRY.ID)))
                .orderBy(ENTRY.ID.desc())
                .limit(arg(ENTRY.ID)),
        EntryRows::read,
        leastSize,
        mostSize,
        belowId,
        limit);
  }

  /** How many bytes wait to be hashed, counting one for an empty file, of files seen by a tick. */
  public long unhashedBytes(long tick) {
    return sql.number(
        q ->
            q.select(DSL.sum(DSL.greatest(ENTRY.SIZE, inline(1L))))
                .from(ENTRY)
                .join(FOLDER)
                .on(FOLDER.ID.eq(ENTRY.FOLDER))
                .where(isUnhashed(), ENTRY.CHANGED_AT.le(arg(ENTRY.CHANGED_AT))),
        tick);
  }

  /** Present files with a hash, a name and an mtime. */
  public List<Entry> alike(ContentHash hash, String name, long mtime) {
    return sql.list(
        q ->
            EntryRows.select(q)
                .where(
                    ENTRY.HASH.eq(arg(ENTRY.HASH)),
                    ENTRY.NAME.eq(arg(ENTRY.NAME)),
                    ENTRY.MTIME.eq(arg(ENTRY.MTIME)),
                    EntryRows.PRESENT),
        EntryRows::read,
        hash,
        Bytes.encode(name),
        mtime);
  }

  /** How many files are present in a folder and below. */
  public long countFiles(FilePath under) {
    return sql.number(
        q ->
            q.selectCount()
                .from(ENTRY)
                .join(FOLDER)
                .on(FOLDER.ID.eq(ENTRY.FOLDER))
                .where(
                    Subtree.contains(FOLDER.PATH),
                    EntryRows.PRESENT,
                    ENTRY.IS_FOLDER.eq(inline(0L))),
        (Object) Subtree.of(under));
  }

  /** Inserts a new entry, or writes what changed in a known one. */
  public void save(Entry entry) {
    long id = entry.id();
    if (id == 0) {
      id = nextId();
      sql.run(
          q -> q.insertInto(ENTRY, EntryRows.ALL).values(Sql.args(EntryRows.ALL)),
          id,
          entry.isFolder(),
          EntryRows.place(entry),
          EntryRows.stamp(entry),
          EntryRows.content(entry),
          EntryRows.tagging(entry),
          EntryRows.derived(entry));
    } else {
      update(entry);
    }
    if (!entry.savedEffectiveText().equals(entry.effectiveText())) {
      tagIndex.update(id, EffectiveTags.parse(entry.savedEffectiveText()), entry.effective());
    }
    entry.markSaved(id);
  }

  /** Forgets an entry. The journal keeps its history, by path. */
  public void delete(Entry entry) {
    long id = entry.id();
    tagIndex.update(id, EffectiveTags.parse(entry.savedEffectiveText()), EffectiveTags.EMPTY);
    sql.run(
        q ->
            q.update(JOURNAL_CHANGE)
                .set(JOURNAL_CHANGE.ENTRY, inline((Long) null))
                .where(JOURNAL_CHANGE.ENTRY.eq(arg(ENTRY.ID))),
        id);
    sql.run(
        q ->
            q.update(ENTRY)
                .set(ENTRY.HEIR, inline((Long) null))
                .where(ENTRY.HEIR.eq(arg(ENTRY.ID))),
        id);
    sql.run(q -> q.deleteFrom(SIDECAR_LINE).where(SIDECAR_LINE.ENTRY.eq(arg(ENTRY.ID))), id);
    sql.run(q -> q.deleteFrom(ACTION_MATCH).where(ACTION_MATCH.ENTRY.eq(arg(ENTRY.ID))), id);
    sql.run(q -> q.deleteFrom(ENTRY).where(ENTRY.ID.eq(arg(ENTRY.ID))), id);
  }

  /**
   * Passes an entry's history, and the actions that it has matched, to the one that succeeds it.
   */
  public void handOver(Entry from, Entry to) {
    sql.run(
        q ->
            q.update(JOURNAL_CHANGE)
                .set(JOURNAL_CHANGE.ENTRY, arg(ENTRY.ID))
                .where(JOURNAL_CHANGE.ENTRY.eq(arg(ENTRY.ID))),
        to.id(),
        from.id());
    sql.run(
        q -> q.update(ENTRY).set(ENTRY.HEIR, arg(ENTRY.ID)).where(ENTRY.HEIR.eq(arg(ENTRY.ID))),
        to.id(),
        from.id());
    new ActionQueue(sql).handOver(from, to);
  }

  public boolean isEmpty() {
    return sql.number(q -> q.select(DSL.max(ENTRY.ID)).from(ENTRY)) == 0;
  }

  private void update(Entry entry) {
    if (entry.hasChanged(Entry.Part.PLACE)) {
      sql.run(q -> update(q, EntryRows.PLACE), EntryRows.place(entry), entry.id());
    }
    if (entry.hasChanged(Entry.Part.STAMP)) {
      sql.run(q -> update(q, EntryRows.STAMP), EntryRows.stamp(entry), entry.id());
    }
    if (entry.hasChanged(Entry.Part.CONTENT)) {
      sql.run(q -> update(q, EntryRows.CONTENT), EntryRows.content(entry), entry.id());
    }
    if (entry.hasChanged(Entry.Part.TAGGING)) {
      sql.run(q -> update(q, EntryRows.TAGGING), EntryRows.tagging(entry), entry.id());
    }
    if (entry.hasChanged(Entry.Part.DERIVED)) {
      sql.run(q -> update(q, EntryRows.DERIVED), EntryRows.derived(entry), entry.id());
    }
  }

  private static org.jooq.Query update(org.jooq.DSLContext dsl, List<org.jooq.Field<?>> fields) {
    return dsl.update(ENTRY).set(Sql.assignments(fields)).where(ENTRY.ID.eq(arg(ENTRY.ID)));
  }

  /** Only one process adds entries, so it can count for itself. */
  private long nextId() {
    lastId = lastId == 0 ? sql.number(q -> q.select(DSL.max(ENTRY.ID)).from(ENTRY)) : lastId;
    return ++lastId;
  }

  private static org.jooq.Condition holdsAPlace() {
    return EntryRows.PRESENT.or(ENTRY.HOLDS_PLACE.eq(inline(1L)));
  }

  private static org.jooq.Condition isUnhashed() {
    return ENTRY.HASH_STATE.ge(inline(2L)).and(EntryRows.PRESENT).and(FOLDER.STATE.eq(inline(0L)));
  }
}
