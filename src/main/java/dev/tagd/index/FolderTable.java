package dev.tagd.index;

import static dev.tagd.index.Sql.arg;
import static dev.tagd.index.schema.Tables.ENTRY;
import static dev.tagd.index.schema.Tables.FOLDER;
import static dev.tagd.index.schema.Tables.PENDING_WRITE;
import static org.jooq.impl.DSL.inline;

import dev.tagd.fs.FilePath;
import dev.tagd.tag.TagLine;
import dev.tagd.tag.TagList;
import java.sql.SQLException;
import java.util.List;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.SelectJoinStep;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Finds and saves folders. */
public final class FolderTable {
  private static final List<Field<?>> DETAILS =
      List.of(
          FOLDER.STATE,
          FOLDER.INODE,
          FOLDER.BIRTH,
          FOLDER.MOUNT_POINT,
          FOLDER.REREAD,
          FOLDER.SIDECAR_STAMP,
          FOLDER.SIDECAR_MTIME,
          FOLDER.SIDECAR_LOST,
          FOLDER.CONFLICT_COPIES,
          FOLDER.RULES_STAMP,
          FOLDER.RULES,
          FOLDER.ABOVE);

  private final Sql sql;

  FolderTable(Sql sql) {
    this.sql = sql;
  }

  public @Nullable Folder at(FilePath path) {
    return sql.one(q -> select(q).where(FOLDER.PATH.eq(arg(FOLDER.PATH))), FolderTable::read, path);
  }

  /** The paths of a folder and those below it, outermost first. */
  public List<FilePath> under(FilePath path) {
    return sql.list(
        q ->
            q.select(FOLDER.PATH)
                .from(FOLDER)
                .where(Subtree.contains(FOLDER.PATH))
                .orderBy(FOLDER.PATH),
        Row::path,
        (Object) Subtree.of(path));
  }

  /** The folders in a state other than PRESENT. */
  public List<FilePath> in(Folder.State state) {
    return sql.list(
        q ->
            q.select(FOLDER.PATH)
                .from(FOLDER)
                .where(FOLDER.STATE.ne(inline(0L)), FOLDER.STATE.eq(arg(FOLDER.STATE))),
        Row::path,
        state.code);
  }

  public Folder create(FilePath path, Folder.Identity identity) {
    long id = sql.number(q -> q.select(DSL.max(FOLDER.ID)).from(FOLDER)) + 1;
    Folder folder =
        new Folder(
            id,
            path,
            Folder.State.PRESENT,
            identity,
            false,
            Folder.SidecarState.NONE,
            Folder.LocalRules.NONE,
            TagList.EMPTY);
    sql.run(
        q ->
            q.insertInto(FOLDER)
                .set(Sql.assignments(List.of(FOLDER.ID, FOLDER.PATH)))
                .set(Sql.assignments(DETAILS)),
        id,
        path,
        details(folder));
    return folder;
  }

  /** Writes the folder if it differs from how it was, and returns it. */
  public Folder save(Folder before, Folder after) {
    if (!after.equals(before)) {
      sql.run(
          q -> q.update(FOLDER).set(Sql.assignments(DETAILS)).where(FOLDER.ID.eq(arg(FOLDER.ID))),
          details(after),
          after.id());
    }
    return after;
  }

  /** Changes the state of those folders of a subtree that are in a given state. */
  public void shift(FilePath path, Folder.State from, Folder.State to) {
    sql.run(
        q ->
            q.update(FOLDER)
                .set(FOLDER.STATE, arg(FOLDER.STATE))
                .where(Subtree.contains(FOLDER.PATH), FOLDER.STATE.eq(arg(FOLDER.STATE))),
        to.code,
        Subtree.of(path),
        from.code);
  }

  /** Gives a subtree a path that no folder has. Its entries need no change. */
  public void move(FilePath from, FilePath to) {
    for (FilePath path : under(from)) {
      sql.run(
          q ->
              q.update(FOLDER)
                  .set(FOLDER.PATH, arg(FOLDER.PATH))
                  .where(FOLDER.PATH.eq(arg(FOLDER.PATH))),
          to.resolve(path.below(from)),
          path);
    }
  }

  public void wantReread() {
    sql.run(q -> q.update(FOLDER).set(FOLDER.REREAD, inline(1L)));
  }

  /** Deletes a folder that has no entries left. */
  public void deleteIfEmpty(Folder folder) {
    if (sql.number(
            q ->
                q.selectOne()
                    .from(ENTRY)
                    .where(ENTRY.FOLDER.eq(arg(ENTRY.FOLDER)))
                    .limit(inline(1)),
            folder.id())
        == 0) {
      new SeenLines(sql).clear(folder);
      new PendingWrites(sql).clear(folder);
      sql.run(q -> q.deleteFrom(FOLDER).where(FOLDER.ID.eq(arg(FOLDER.ID))), folder.id());
    }
  }

  /** The paths of the folders that are present or offline, outermost first. */
  public List<FilePath> inhabited() {
    return sql.list(
        q ->
            q.select(FOLDER.PATH)
                .from(FOLDER)
                .where(FOLDER.STATE.le(inline(1L)))
                .orderBy(FOLDER.PATH),
        Row::path);
  }

  /** The present folders whose sidecar has vanished and is needed. */
  public List<FilePath> awaitingSidecar() {
    return sql.list(
        q ->
            q.select(FOLDER.PATH)
                .from(FOLDER)
                .where(
                    FOLDER.SIDECAR_LOST.eq(inline(1L)),
                    DSL.condition("+{0} = 0", FOLDER.STATE),
                    FOLDER.ID.in(q.select(PENDING_WRITE.FOLDER).from(PENDING_WRITE))),
        Row::path);
  }

  /** Whether a folder or one below it has a .tagrc. */
  public boolean hasRulesUnder(FilePath path) {
    return sql.number(
            q ->
                q.selectOne()
                    .from(FOLDER)
                    .where(Subtree.contains(FOLDER.PATH), FOLDER.RULES.ne(inline("")))
                    .limit(inline(1)),
            (Object) Subtree.of(path))
        > 0;
  }

  private static SelectJoinStep<?> select(DSLContext dsl) {
    return dsl.select(FOLDER.ID, FOLDER.PATH).select(DETAILS).from(FOLDER);
  }

  private static Folder read(Row row) throws SQLException {
    return new Folder(
        row.number(),
        row.path(),
        Folder.State.of(row.number()),
        new Folder.Identity(row.number(), row.number(), row.flag()),
        row.flag(),
        new Folder.SidecarState(row.text(), row.number(), row.flag(), row.text()),
        new Folder.LocalRules(row.text(), row.text()),
        TagLine.parse(row.text()).tags());
  }

  private static Object[] details(Folder folder) {
    Folder.Identity identity = folder.identity();
    Folder.SidecarState sidecar = folder.sidecar();
    return new Object[] {
      folder.state().code,
      identity.inode(),
      identity.birth(),
      identity.mountPoint(),
      folder.reread(),
      sidecar.stamp(),
      sidecar.mtime(),
      sidecar.lost(),
      sidecar.conflictCopies(),
      folder.rules().stamp(),
      folder.rules().text(),
      folder.above().toString()
    };
  }
}
