package dev.tagd.merge;

import static java.util.Objects.requireNonNull;

import dev.tagd.index.TagChange;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides what the copies of some content should agree on for one key. */
final class KeyMerge {
  private final boolean wasConflict;
  private final List<Holder> holders = new ArrayList<>();

  /** For each value that a copy removed, the latest tick at which that was seen. */
  private final Map<Optional<TagValue>, Long> removals = new HashMap<>();

  private boolean removedOutside;

  /** The result for the key. */
  sealed interface Outcome {}

  /** Every copy gets this tag. */
  record Agreed(Tag tag) implements Outcome {}

  /** No copy keeps the tag; {@code outside} if that comes of an edit in a store. */
  record Removed(boolean outside) implements Outcome {}

  /** Each copy keeps what it has. */
  record Disputed() implements Outcome {}

  private record Holder(Copy copy, Tag tag, @Nullable TagChange change) {

    /**
     * Whether a person has just changed this part of the tag: its value, its colour or its
     * spelling.
     */
    boolean hasJustChanged(Function<Tag, Optional<?>> aspect) {
      return change != null
          && (change.replaced().stream().allMatch(tag::equals)
              || change.replaced().stream()
                  .anyMatch(old -> !aspect.apply(old).equals(aspect.apply(tag))));
    }
  }

  /** {@code wasConflict} says that the key was listed as a conflict, for a person to settle. */
  KeyMerge(TagKey key, List<Copy> copies, boolean wasConflict) {
    this.wasConflict = wasConflict;
    for (Copy copy : copies) {
      Tag tag = copy.own().tags().get(key);
      TagChange change = copy.change(key);
      if (tag != null) {
        holders.add(new Holder(copy, tag, change));
      } else if (change != null) {
        change.replaced().forEach(old -> removals.merge(value(old), change.seenAt(), Math::max));
        removedOutside |= change.outside();
      }
    }
  }

  Outcome decide(boolean newestWins) {
    long lastRemoval = removals.values().stream().max(Comparator.naturalOrder()).orElse(0L);
    List<Holder> standing =
        holders.stream().filter(holder -> !isCancelled(holder, lastRemoval)).toList();
    if (standing.isEmpty()) {
      return new Removed(removedOutside);
    }
    List<Tag> valued = ranked(standing, KeyMerge::value, wasConflict, holder -> true);
    List<Tag> valuedHere =
        ranked(standing, KeyMerge::value, wasConflict, holder -> holder.copy().present());
    if (!newestWins && valuedHere.stream().map(Tag::value).distinct().count() > 1) {
      return new Disputed();
    }
    Optional<Tag> value = Stream.concat(valuedHere.stream(), valued.stream()).findFirst();
    Optional<Tag> color =
        ranked(standing, tag -> Optional.ofNullable(tag.color()), false, holder -> true).stream()
            .findFirst();
    Tag named = ranked(standing, tag -> Optional.of(tag.name()), false, holder -> true).get(0);
    return new Agreed(
        named
            .withValue(value.map(Tag::value).orElse(null))
            .withColor(color.map(Tag::color).orElse(null)));
  }

  /**
   * Whether a copy has the tag only because a removal or change on another copy has not reached it
   * yet.
   */
  private boolean isCancelled(Holder holder, long lastRemoval) {
    Copy copy = holder.copy();
    if (holder.change() != null) {
      return false;
    }
    boolean anyValue =
        holder.tag().value() == null || !copy.present() || (wasConflict && copy.established());
    long removedAt = anyValue ? lastRemoval : removals.getOrDefault(value(holder.tag()), 0L);
    // A removal does not apply to a copy that first appeared after it.
    return copy.ledger().missed().contains(holder.tag())
        || removedAt > (copy.established() ? 0 : copy.since());
  }

  /**
   * The tags that have an aspect which no person has just replaced, the most recently used first.
   *
   * @param settling whether any fresh choice replaces what the established copies have
   */
  private static List<Tag> ranked(
      List<Holder> holders,
      Function<Tag, Optional<?>> aspect,
      boolean settling,
      Predicate<Holder> among) {
    Set<Optional<?>> replaced = new HashSet<>();
    Set<Holder> justChanged = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Holder holder : holders) {
      if (holder.hasJustChanged(aspect)) {
        justChanged.add(holder);
        requireNonNull(holder.change()).replaced().forEach(old -> replaced.add(aspect.apply(old)));
      }
    }
    boolean settled =
        settling && justChanged.stream().anyMatch(holder -> aspect.apply(holder.tag()).isPresent());
    Comparator<Holder> newestFirst =
        Comparator.comparingLong(
            holder ->
                -(justChanged.contains(holder)
                    ? requireNonNull(holder.change()).madeAt()
                    : holder.copy().taggedAt()));
    return holders.stream()
        .filter(
            holder ->
                justChanged.contains(holder)
                    || !(replaced.contains(aspect.apply(holder.tag()))
                        || (settled && holder.copy().established())))
        .filter(holder -> among.test(holder) && aspect.apply(holder.tag()).isPresent())
        .sorted(
            Comparator.comparing((Holder holder) -> !justChanged.contains(holder))
                .thenComparing(newestFirst))
        .map(Holder::tag)
        .toList();
  }

  private static Optional<TagValue> value(Tag tag) {
    return Optional.ofNullable(tag.value());
  }
}
