package dev.tagd.index;

import static dev.tagd.index.HotSql.match;
import static dev.tagd.index.HotSql.params;
import static dev.tagd.index.schema.Tables.TAG_INDEX;

import dev.tagd.tag.EffectiveTags;
import dev.tagd.tag.Origin;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagValue;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps the table that queries use in step with the tags of entries. */
final class TagIndex {
  private static final HotSql PUT =
      new HotSql(
          q ->
              q.insertInto(TAG_INDEX)
                  .set(params(TAG_INDEX))
                  .onConflict(TAG_INDEX.TAG_KEY, TAG_INDEX.ENTRY)
                  .doUpdate()
                  .setAllToExcluded());
  private static final HotSql REMOVE =
      new HotSql(q -> q.deleteFrom(TAG_INDEX).where(match(TAG_INDEX.TAG_KEY, TAG_INDEX.ENTRY)));

  private final Sql sql;

  private record Indexed(@Nullable TagValue value, boolean own) {}

  TagIndex(Sql sql) {
    this.sql = sql;
  }

  void update(long entry, EffectiveTags before, EffectiveTags after) {
    Map<TagKey, Indexed> old = rows(before);
    rows(after)
        .forEach(
            (key, row) -> {
              if (!row.equals(old.remove(key))) {
                sql.hot(PUT)
                    .with(TAG_INDEX.TAG_KEY, key)
                    .with(TAG_INDEX.ENTRY, entry)
                    .with(TAG_INDEX.VALUE, row.value() == null ? null : row.value().syntax())
                    .with(TAG_INDEX.OWN, row.own())
                    .execute();
              }
            });
    for (TagKey key : old.keySet()) {
      sql.hot(REMOVE).with(TAG_INDEX.TAG_KEY, key).with(TAG_INDEX.ENTRY, entry).execute();
    }
  }

  private static Map<TagKey, Indexed> rows(EffectiveTags tags) {
    Map<TagKey, Indexed> rows = new HashMap<>();
    tags.forEachListed(
        (tag, origin) -> rows.put(tag.key(), new Indexed(tag.value(), origin == Origin.OWN)));
    return rows;
  }
}
