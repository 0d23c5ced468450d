package dev.tagd.index;

import static dev.tagd.index.Sql.arg;
import static dev.tagd.index.schema.Tables.ENTRY;
import static dev.tagd.index.schema.Tables.FOLDER;
import static org.jooq.impl.DSL.inline;

import dev.tagd.fs.FilePath;
import java.util.List;
import org.jooq.impl.DSL;

/** Finds the entries whose files are gone. */
public final class MissingEntries {
  private static final org.jooq.Condition MISSING = ENTRY.MISSING_SINCE.isNotNull();

  private final Sql sql;

  MissingEntries(Sql sql) {
    this.sql = sql;
  }

  /**
   * Notes that a scan pass found another file at a place, and returns whether any entry held it.
   */
  public boolean markReplaced(Place place, long pass) {
    return 0
        < sql.run(
            q ->
                q.update(ENTRY)
                    .set(ENTRY.REPLACED_IN, arg(ENTRY.REPLACED_IN))
                    .where(EntryRows.atPlace(), DSL.condition("+{0} = 1", ENTRY.HOLDS_PLACE)),
            pass,
            place);
  }

  /** The ids of those that {@link #markReplaced} noted. */
  public List<Long> replaced() {
    return sql.list(
        q -> q.select(ENTRY.ID).from(ENTRY).where(ENTRY.REPLACED_IN.isNotNull()), Row::number);
  }

  /** Some that went missing before a time, and either still hold their place or do not. */
  public List<Entry> before(long time, boolean holdingPlace, int limit) {
    return sql.list(
        q ->
            EntryRows.select(q)
                .where(
                    MISSING,
                    ENTRY.HOLDS_PLACE.eq(arg(ENTRY.HOLDS_PLACE)),
                    ENTRY.MISSING_SINCE.lt(arg(ENTRY.MISSING_SINCE)),
                    ENTRY.REPLACED_IN.isNull())
                .limit(arg(ENTRY.ID)),
        EntryRows::read,
        holdingPlace,
        time,
        limit);
  }

  /** The ids of those without tags that went missing between two times, and hold no place. */
  public List<Long> untaggedBetween(long start, long end) {
    return sql.list(
        q ->
            q.select(ENTRY.ID)
                .from(ENTRY)
                .where(
                    MISSING,
                    ENTRY.HOLDS_PLACE.eq(inline(0L)),
                    ENTRY.MISSING_SINCE.between(arg(ENTRY.MISSING_SINCE), arg(ENTRY.MISSING_SINCE)),
                    ENTRY.OWN.isNull(),
                    ENTRY.LEDGER.isNull()),
        Row::number,
        start,
        end);
  }

  public List<Entry> withHeir(Entry heir) {
    return sql.list(
        q -> EntryRows.select(q).where(ENTRY.HEIR.eq(arg(ENTRY.HEIR))), EntryRows::read, heir.id());
  }

  /** The missing folders whose own tags no other has taken over. */
  public List<Entry> taggedFolders() {
    return sql.list(
        q ->
            EntryRows.select(q)
                .where(
                    MISSING,
                    ENTRY.IS_FOLDER.eq(inline(1L)),
                    ENTRY.OWN.isNotNull(),
                    ENTRY.HEIR.isNull()),
        EntryRows::read);
  }

  /** Some missing files below a folder that had a hash. */
  public List<Entry> sampleUnder(FilePath folder, int limit) {
    return sql.list(
        q ->
            EntryRows.select(q)
                .where(
                    Subtree.contains(FOLDER.PATH),
                    DSL.condition("+{0} > 0", ENTRY.MISSING_SINCE),
                    ENTRY.HASH.isNotNull(),
                    ENTRY.SIZE.gt(inline(0L)))
                .limit(arg(ENTRY.ID)),
        EntryRows::read,
        Subtree.of(folder),
        limit);
  }

  /** The folders from which something was deleted after a time. */
  public List<FilePath> foldersEmptiedSince(long time) {
    return sql.list(
        q ->
            q.selectDistinct(FOLDER.PATH)
                .from(ENTRY)
                .join(FOLDER)
                .on(FOLDER.ID.eq(ENTRY.FOLDER))
                .where(
                    MISSING,
                    ENTRY.HOLDS_PLACE.eq(inline(1L)),
                    ENTRY.MISSING_SINCE.gt(arg(ENTRY.MISSING_SINCE))),
        Row::path,
        time);
  }

  /** Every entry of a folder, missing or not. */
  public List<Entry> andPresentIn(Folder folder) {
    return sql.list(
        q -> EntryRows.select(q).where(ENTRY.FOLDER.eq(arg(ENTRY.FOLDER))),
        EntryRows::read,
        folder.id());
  }

  /** The empty files that lately went missing, and whose tags no other has taken over. */
  public List<Entry> taggedEmptyFiles() {
    return sql.list(
        q ->
            EntryRows.select(q)
                .where(
                    MISSING,
                    ENTRY.HOLDS_PLACE.eq(inline(1L)),
                    ENTRY.IS_FOLDER.eq(inline(0L)),
                    ENTRY.SIZE.eq(inline(0L)),
                    ENTRY.OWN.isNotNull(),
                    ENTRY.HEIR.isNull()),
        EntryRows::read);
  }
}
