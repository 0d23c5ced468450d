package dev.tagd.store;

import dev.tagd.tag.BoundedCache;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagRecord;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Remembers what stores make of records: each write asks several times, and most files are alike.
 */
final class Projections {
  private static final int MAX_REMEMBERED = 256;
  private static final int MAX_CHARACTERS = 1000;
  private static final Map<AttributeFormat, BoundedCache<TagRecord, TagRecord>> KNOWN =
      new ConcurrentHashMap<>();

  private static final Map<AttributeFormat, BoundedCache<TagRecord, Optional<byte[]>>> ENCODED =
      new ConcurrentHashMap<>();

  private Projections() {}

  static TagRecord of(AttributeFormat store, TagRecord record) {
    if (record.isEmpty() || !isWorthKeeping(store, record)) {
      return store.project(record);
    }
    return KNOWN
        .computeIfAbsent(store, any -> new BoundedCache<>(MAX_REMEMBERED))
        .get(record, store::project);
  }

  /** As {@link AttributeFormat#encode}. The caller must not change the bytes. */
  static byte @Nullable [] encode(AttributeFormat format, TagRecord record) {
    if (!isWorthKeeping(format, record)) {
      return format.encode(record);
    }
    return ENCODED
        .computeIfAbsent(format, any -> new BoundedCache<>(MAX_REMEMBERED))
        .get(record, unknown -> Optional.ofNullable(format.encode(record)))
        .orElse(null);
  }

  /** Dolphin's attribute is worked out faster than it is looked up. */
  private static boolean isWorthKeeping(AttributeFormat format, TagRecord record) {
    if (format instanceof XdgFormat) {
      return false;
    }
    long characters = 0;
    for (Tag tag : record.tags()) {
      characters += tag.name().length() + (tag.value() == null ? 0 : tag.value().text().length());
    }
    return characters <= MAX_CHARACTERS;
  }
}
