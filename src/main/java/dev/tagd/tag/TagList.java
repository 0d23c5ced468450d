package dev.tagd.tag;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An immutable, ordered list with one tag for each key. */
public final class TagList implements Iterable<Tag> {
  public static final TagList EMPTY = new TagList(Map.of());

  private final Map<TagKey, Tag> tags;

  private TagList(Map<TagKey, Tag> tags) {
    this.tags = tags;
  }

  /** A list in which the first tag of each key wins. */
  public static TagList of(Iterable<Tag> tags) {
    Map<TagKey, Tag> byKey = new LinkedHashMap<>();
    for (Tag tag : tags) {
      byKey.putIfAbsent(tag.key(), tag);
    }
    return byKey.isEmpty() ? EMPTY : new TagList(byKey);
  }

  /** A list in which the values of a repeated key become a list, so that none is dropped. */
  public static TagList gather(List<Tag> tags) {
    TagList distinct = of(tags);
    if (distinct.size() == tags.size()) {
      return distinct;
    }
    Map<TagKey, Tag> byKey = new LinkedHashMap<>();
    Map<TagKey, Set<TagValue>> values = new HashMap<>();
    for (Tag tag : tags) {
      byKey.merge(tag.key(), tag, Tag::orElse);
      if (tag.value() != null) {
        values.computeIfAbsent(tag.key(), key -> new LinkedHashSet<>()).add(tag.value());
      }
    }
    values.forEach(
        (key, all) -> {
          if (all.size() > 1) {
            byKey.computeIfPresent(
                key, (k, tag) -> tag.withValue(TagValue.listOf(List.copyOf(all))));
          }
        });
    return of(byKey.values());
  }

  public @Nullable Tag get(TagKey key) {
    return tags.get(key);
  }

  public boolean has(TagKey key) {
    return tags.containsKey(key);
  }

  public boolean isEmpty() {
    return tags.isEmpty();
  }

  public int size() {
    return tags.size();
  }

  public List<TagKey> keys() {
    return List.copyOf(tags.keySet());
  }

  public Stream<Tag> stream() {
    return tags.values().stream();
  }

  /** Replaces the tag of the same key where it stands, or appends. */
  public TagList with(Tag tag) {
    Map<TagKey, Tag> copy = new LinkedHashMap<>(tags);
    copy.put(tag.key(), tag);
    return new TagList(copy);
  }

  public TagList without(TagKey key) {
    return has(key) ? filter(tag -> !tag.key().equals(key)) : this;
  }

  public TagList filter(Predicate<Tag> keep) {
    if (isEmpty()) {
      return this;
    }
    Map<TagKey, Tag> kept = new LinkedHashMap<>(tags);
    return kept.values().removeIf(keep.negate()) ? new TagList(kept) : this;
  }

  /** This list, followed by the other's tags of new keys. */
  public TagList plus(TagList other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other : this;
    }
    Map<TagKey, Tag> both = new LinkedHashMap<>(tags);
    other.tags.forEach(both::putIfAbsent);
    return new TagList(both);
  }

  /** The same tags, in an order that follows the given lists, favouring the earlier ones. */
  public TagList orderedLike(List<List<TagKey>> orders) {
    List<List<TagKey>> all = new ArrayList<>(orders);
    all.add(keys());
    return of(Orders.merge(all).stream().map(tags::get).filter(Objects::nonNull).toList());
  }

  @Override
  public Iterator<Tag> iterator() {
    return Collections.unmodifiableCollection(tags.values()).iterator();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TagList list
        && tags.equals(list.tags)
        && (size() < 2 || keys().equals(list.keys()));
  }

  @Override
  public int hashCode() {
    return tags.hashCode();
  }

  @Override
  public String toString() {
    return TagLine.format(TagRecord.of(this));
  }
}
