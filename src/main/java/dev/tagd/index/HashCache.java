package dev.tagd.index;

import static dev.tagd.index.Sql.arg;
import static dev.tagd.index.schema.Tables.ENTRY;
import static dev.tagd.index.schema.Tables.HASH_CACHE;
import static org.jooq.impl.DSL.inline;

import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FileStamp;
import dev.tagd.fs.HashAlgorithm;
import java.util.List;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Hashes by stamp, for any file: those that scans know, and those that listings computed. */
public final class HashCache {
  private final Sql sql;

  HashCache(Sql sql) {
    this.sql = sql;
  }

  public @Nullable ContentHash get(FileStamp stamp, HashAlgorithm algorithm) {
    Object[] same = {stamp.inode(), stamp.birth(), stamp.size(), stamp.mtime(), stamp.ctime()};
    List<ContentHash> known =
        sql.list(
            q ->
                q.select(ENTRY.HASH)
                    .from(ENTRY)
                    .where(
                        equalArgs(
                            List.of(
                                ENTRY.INODE, ENTRY.BIRTH, ENTRY.SIZE, ENTRY.MTIME, ENTRY.CTIME)),
                        ENTRY.HASH_STATE.eq(inline(0L)),
                        ENTRY.IS_FOLDER.eq(inline(0L)))
                    .unionAll(
                        q.select(HASH_CACHE.HASH)
                            .from(HASH_CACHE)
                            .where(
                                equalArgs(
                                    List.of(
                                        HASH_CACHE.INODE,
                                        HASH_CACHE.BIRTH,
                                        HASH_CACHE.SIZE,
                                        HASH_CACHE.MTIME,
                                        HASH_CACHE.CTIME)))),
            Row::hash,
            same,
            same);
    return known.stream().filter(hash -> hash.algorithm() == algorithm).findFirst().orElse(null);
  }

  public void put(FileStamp stamp, ContentHash hash) {
    sql.run(
        q ->
            q.insertInto(HASH_CACHE)
                .values(Sql.args(List.of(HASH_CACHE.fields())))
                .onConflict(HASH_CACHE.INODE, HASH_CACHE.BIRTH, HASH_CACHE.ALGORITHM)
                .doUpdate()
                .setAllToExcluded(),
        stamp.inode(),
        stamp.birth(),
        hash.algorithm().label(),
        stamp.size(),
        stamp.mtime(),
        stamp.ctime(),
        hash);
  }

  private static org.jooq.Condition equalArgs(List<org.jooq.Field<Long>> fields) {
    return DSL.and(fields.stream().map(field -> field.eq(arg(field))).toList());
  }
}
