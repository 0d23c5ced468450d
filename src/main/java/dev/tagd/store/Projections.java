package dev.tagd.store;

import dev.tagd.tag.TagRecord;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Remembers what stores make of records: each write asks several times, and most files are alike.
 */
final class Projections {
  private static final int MAX_REMEMBERED = 256;
  private static final Map<AttributeStore, Map<TagRecord, TagRecord>> KNOWN =
      new ConcurrentHashMap<>();

  private Projections() {}

  static TagRecord of(AttributeStore store, TagRecord record) {
    if (record.isEmpty()) {
      return TagRecord.EMPTY;
    }
    Map<TagRecord, TagRecord> known =
        KNOWN.computeIfAbsent(store, any -> new ConcurrentHashMap<>());
    if (known.size() > MAX_REMEMBERED) {
      known.clear();
    }
    return known.computeIfAbsent(record, store::project);
  }
}
