package dev.tagd.tag;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a store says of one file: its tags, the keys that are rejected on it, and which of the tags
 * were only put there on behalf of a rule. A key is never both held and rejected.
 */
public record TagRecord(TagList tags, Set<TagKey> rejected, Set<TagKey> inferred) {
  public static final TagRecord EMPTY = of(TagList.EMPTY);

  public TagRecord {
    rejected = rejected.isEmpty() ? Set.of() : select(rejected, key -> !tags.has(key));
    inferred = inferred.isEmpty() ? Set.of() : select(inferred, tags::has);
  }

  public static TagRecord of(TagList tags) {
    return new TagRecord(tags, Set.of(), Set.of());
  }

  public boolean isEmpty() {
    return tags.isEmpty() && rejected.isEmpty();
  }

  /** The tag of this key, unless a rule put it there. */
  public @Nullable Tag own(TagKey key) {
    return inferred.contains(key) ? null : tags.get(key);
  }

  /** Every key that is held or rejected. */
  public Set<TagKey> keys() {
    Set<TagKey> keys = new LinkedHashSet<>(tags.keys());
    keys.addAll(rejected);
    return keys;
  }

  /** What the record says of one key. */
  public TagRecord only(TagKey key) {
    Tag tag = tags.get(key);
    return new TagRecord(
        tag == null ? TagList.EMPTY : TagList.of(List.of(tag)),
        rejected.contains(key) ? Set.of(key) : Set.of(),
        inferred.contains(key) ? Set.of(key) : Set.of());
  }

  public TagRecord withTags(TagList newTags) {
    return new TagRecord(newTags, rejected, inferred);
  }

  /** Sets a tag, which lifts its rejection. */
  public TagRecord with(Tag tag) {
    return new TagRecord(tags.with(tag), rejected, select(inferred, key -> !key.equals(tag.key())));
  }

  /** Drops a tag, or its rejection. */
  public TagRecord without(TagKey key) {
    return new TagRecord(tags.without(key), select(rejected, k -> !k.equals(key)), inferred);
  }

  public TagRecord rejecting(TagKey key) {
    Set<TagKey> keys = new HashSet<>(rejected);
    keys.add(key);
    return new TagRecord(tags.without(key), keys, inferred);
  }

  /** Adds tags on behalf of a rule, for the keys that the record says nothing of. */
  public TagRecord withInferred(TagList derived) {
    TagList added = derived.filter(tag -> !tags.has(tag.key()) && !rejected.contains(tag.key()));
    if (added.isEmpty()) {
      return this;
    }
    Set<TagKey> keys = new HashSet<>(inferred);
    keys.addAll(added.keys());
    return new TagRecord(tags.plus(added), rejected, keys);
  }

  /** The record without what rules put there. */
  public TagRecord withoutInferred() {
    return inferred.isEmpty() ? this : withTags(tags.filter(tag -> !inferred.contains(tag.key())));
  }

  private static Set<TagKey> select(Set<TagKey> keys, Predicate<TagKey> keep) {

    Set<TagKey> kept = new TreeSet<>(keys);
    kept.removeIf(keep.negate());
    return Collections.unmodifiableSet(kept);
  }
}
