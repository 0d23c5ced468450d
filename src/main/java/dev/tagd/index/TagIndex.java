package dev.tagd.index;

import static dev.tagd.index.Sql.arg;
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
                sql.run(
                    q ->
                        q.insertInto(
                                TAG_INDEX,
                                TAG_INDEX.TAG_KEY,
                                TAG_INDEX.ENTRY,
                                TAG_INDEX.VALUE,
                                TAG_INDEX.OWN)
                            .values(
                                arg(TAG_INDEX.TAG_KEY),
                                arg(TAG_INDEX.ENTRY),
                                arg(TAG_INDEX.VALUE),
                                arg(TAG_INDEX.OWN))
                            .onConflict(TAG_INDEX.TAG_KEY, TAG_INDEX.ENTRY)
                            .doUpdate()
                            .setAllToExcluded(),
                    key.text(),
                    entry,
                    row.value() == null ? null : row.value().syntax(),
                    row.own());
              }
            });
    for (TagKey key : old.keySet()) {
      sql.run(
          q ->
              q.deleteFrom(TAG_INDEX)
                  .where(
                      TAG_INDEX.TAG_KEY.eq(arg(TAG_INDEX.TAG_KEY)),
                      TAG_INDEX.ENTRY.eq(arg(TAG_INDEX.ENTRY))),
          key.text(),
          entry);
    }
  }

  private static Map<TagKey, Indexed> rows(EffectiveTags tags) {
    Map<TagKey, Indexed> rows = new HashMap<>();
    tags.forEachListed(
        (tag, origin) -> rows.put(tag.key(), new Indexed(tag.value(), origin == Origin.OWN)));
    return rows;
  }
}
