package dev.tagd.index;

import static dev.tagd.index.HotSql.match;
import static dev.tagd.index.HotSql.params;
import static dev.tagd.index.schema.Tables.ENTRY;
import static dev.tagd.index.schema.Tables.HASH_CACHE;

import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FileStamp;
import dev.tagd.fs.HashAlgorithm;
import org.jspecify.annotations.Nullable;

/** Hashes by stamp, for any file: those that scans know, and those that listings computed. */
public final class HashCache {
  private static final HotSql GET =
      new HotSql(
          q ->
              q.select(ENTRY.HASH)
                  .from(ENTRY)
                  .where(
                      match(ENTRY.INODE, ENTRY.BIRTH, ENTRY.SIZE, ENTRY.MTIME, ENTRY.CTIME),
                      EntryRows.HASHED,
                      EntryRows.IS_FILE)
                  .unionAll(
                      q.select(HASH_CACHE.HASH)
                          .from(HASH_CACHE)
                          .where(
                              match(
                                  HASH_CACHE.INODE,
                                  HASH_CACHE.BIRTH,
                                  HASH_CACHE.SIZE,
                                  HASH_CACHE.MTIME,
                                  HASH_CACHE.CTIME))));
  private static final HotSql PUT =
      new HotSql(
          q ->
              q.insertInto(HASH_CACHE)
                  .set(params(HASH_CACHE))
                  .onConflict(HASH_CACHE.INODE, HASH_CACHE.BIRTH, HASH_CACHE.ALGORITHM)
                  .doUpdate()
                  .setAllToExcluded());

  private final Sql sql;

  HashCache(Sql sql) {
    this.sql = sql;
  }

  public @Nullable ContentHash get(FileStamp stamp, HashAlgorithm algorithm) {
    return EntryRows.bind(sql.hot(GET), stamp).fetch(row -> row.get(ENTRY.HASH)).stream()
        .filter(hash -> hash.algorithm() == algorithm)
        .findFirst()
        .orElse(null);
  }

  public void put(FileStamp stamp, ContentHash hash) {
    EntryRows.bind(sql.hot(PUT), stamp)
        .with(HASH_CACHE.ALGORITHM, hash.algorithm().label())
        .with(HASH_CACHE.HASH, hash)
        .execute();
  }
}
