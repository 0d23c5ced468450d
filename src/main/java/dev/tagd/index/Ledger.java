package dev.tagd.index;

import dev.tagd.tag.Json;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagLine;
import dev.tagd.tag.TagRecord;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/**
 * The tag changes that the next merge must exchange between this copy and the others.
 *
 * @param changes what was done to this copy
 * @param missed tags that were removed or changed on the others while this copy was away, or
 *     hands-off
 */
public record Ledger(Map<TagKey, TagChange> changes, List<Tag> missed) {
  public static final Ledger EMPTY = new Ledger(Map.of(), List.of());

  /** Adds a change to any earlier one of the same key. */
  public Ledger with(TagKey key, TagChange change) {
    Map<TagKey, TagChange> all = new TreeMap<>(changes);
    all.merge(
        key,
        change,
        (earlier, later) ->
            new TagChange(
                Stream.concat(earlier.replaced().stream(), later.replaced().stream())
                    .distinct()
                    .toList(),
                later.madeAt(),
                later.seenAt(),
                later.source()));
    return new Ledger(all, missed);
  }

  public Ledger missing(Collection<Tag> more) {
    return more.isEmpty()
        ? this
        : new Ledger(changes, Stream.concat(missed.stream(), more.stream()).distinct().toList());
  }

  public Ledger followedBy(Ledger later) {
    Ledger both = missing(later.missed);
    for (Map.Entry<TagKey, TagChange> change : later.changes.entrySet()) {
      both = both.with(change.getKey(), change.getValue());
    }
    return both;
  }

  public Ledger without(Collection<TagKey> keys) {
    return keeping((key, change) -> !keys.contains(key)).missing(missed);
  }

  /** Only some of the changes, and nothing missed. */
  public Ledger keeping(BiPredicate<TagKey, TagChange> keep) {
    Map<TagKey, TagChange> kept = new TreeMap<>(changes);
    kept.entrySet().removeIf(change -> !keep.test(change.getKey(), change.getValue()));
    return new Ledger(kept, List.of());
  }

  String format() {

    Map<String, Object> byKey = new LinkedHashMap<>();
    changes.forEach(
        (key, change) ->
            byKey.put(
                key.text(),
                List.of(
                    formatTags(change.replaced()),
                    change.madeAt(),
                    change.seenAt(),
                    change.outside(),
                    change.source() == TagChange.Source.SYNC)));
    return Json.write(List.of(byKey, formatTags(missed)));
  }

  static Ledger parse(String text) {

    List<?> parts = (List<?>) Json.parse(text);
    Map<TagKey, TagChange> changes = new TreeMap<>();
    ((Map<?, ?>) parts.get(0))
        .forEach(
            (key, value) -> {
              List<?> fields = (List<?>) value;
              changes.put(
                  new TagKey((String) key),
                  new TagChange(
                      parseTags(fields.get(0)),
                      Long.parseLong(raw(fields, 1)),
                      Long.parseLong(raw(fields, 2)),
                      isTrue(fields, 4)
                          ? TagChange.Source.SYNC
                          : isTrue(fields, 3) ? TagChange.Source.STORE : TagChange.Source.COMMAND));
            });
    return new Ledger(changes, parseTags(parts.get(1)));
  }

  private static List<String> formatTags(List<Tag> tags) {
    return tags.stream().map(tag -> TagLine.format(TagRecord.EMPTY.with(tag))).toList();
  }

  private static List<Tag> parseTags(Object lines) {
    return ((List<?>) lines)
        .stream().flatMap(line -> TagLine.parse((String) line).tags().stream()).toList();
  }

  private static boolean isTrue(List<?> fields, int position) {
    return position < fields.size() && Boolean.parseBoolean(raw(fields, position));
  }

  private static String raw(List<?> fields, int position) {
    return ((Json.Raw) fields.get(position)).text();
  }
}
