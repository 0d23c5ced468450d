package dev.tagd.merge;

import dev.tagd.index.TagChange;
import dev.tagd.tag.Orders;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * The merge of one group of copies: a pure function from their tags, and what was done to those
 * since the last merge, to the tags that each should have.
 *
 * @param tags the own tags of each copy afterwards, in the order that the copies were given
 * @param held the keys whose removal the brake held
 * @param retired the forms of tags that were removed or replaced, for copies that were away
 * @param outsideRemovals from how many files an outside edit takes tags, or would but for the brake
 */
record Merge(
    List<TagRecord> tags,
    Set<TagKey> conflicts,
    Set<TagKey> held,
    List<Tag> retired,
    long outsideRemovals) {

  /**
   * What the settings say about merging.
   *
   * @param clashing those of some keys that break an exclusion when they are held together
   */
  record Terms(
      Predicate<TagKey> local,
      boolean newestWins,
      UnaryOperator<Set<TagKey>> clashing,
      boolean braking) {}

  /** {@code listed} are the keys that were known as conflicts before. */
  static Merge of(List<Copy> given, Set<TagKey> listed, Terms terms) {
    // Ties are broken by this order, so the result does not depend on the order of the input.
    List<Copy> copies =
        given.stream()
            .sorted(
                Comparator.comparingLong((Copy copy) -> -copy.taggedAt())
                    .thenComparing(Copy::path)
                    .thenComparing(Copy::since))
            .toList();
    List<TagKey> order =
        Orders.merge(
            copies.stream()
                .map(
                    copy ->
                        copy.own().tags().keys().stream().filter(terms.local().negate()).toList())
                .toList());
    Map<TagKey, Tag> agreed = new LinkedHashMap<>();
    Set<TagKey> removed = new HashSet<>();
    Set<TagKey> removedOutside = new HashSet<>();
    Set<TagKey> conflicts = new TreeSet<>();
    for (TagKey key : order) {
      KeyMerge.Outcome outcome =
          new KeyMerge(key, copies, listed.contains(key)).decide(terms.newestWins());
      if (outcome instanceof KeyMerge.Agreed agreement) {
        agreed.put(key, agreement.tag());
      } else if (outcome instanceof KeyMerge.Removed removal) {
        (removal.outside() ? removedOutside : removed).add(key);
      } else {
        conflicts.add(key);
      }
    }
    Set<TagKey> held = terms.braking() ? removedOutside : Set.of();
    removed.addAll(terms.braking() ? Set.of() : removedOutside);
    Set<TagKey> clashing =
        terms
            .clashing()
            .apply(
                order.stream()
                    .filter(key -> agreed.containsKey(key) || conflicts.contains(key))
                    .collect(Collectors.toSet()));
    clashing.stream().filter(key -> isUneven(copies, key)).forEach(conflicts::add);
    Map<TagRecord, TagRecord> results = new HashMap<>();
    List<TagRecord> tags =
        given.stream()
            .map(
                copy ->
                    results.computeIfAbsent(
                        copy.own(), own -> merged(own, agreed, removed, clashing, order)))
            .toList();
    long outsideRemovals =
        copies.stream()
            .filter(
                copy -> copy.present() && removedOutside.stream().anyMatch(copy.own().tags()::has))
            .count();
    return new Merge(
        tags,
        conflicts,
        held,
        retired(copies, key -> !terms.local().test(key) && !held.contains(key)),
        outsideRemovals);
  }

  private static TagRecord merged(
      TagRecord own,
      Map<TagKey, Tag> agreed,
      Set<TagKey> removed,
      Set<TagKey> withheld,
      List<TagKey> order) {
    List<Tag> tags = new ArrayList<>();
    own.tags()
        .filter(tag -> !removed.contains(tag.key()))
        .forEach(tag -> tags.add(agreed.getOrDefault(tag.key(), tag)));
    TagList kept = TagList.of(tags);
    agreed.values().stream()
        .filter(tag -> !own.rejected().contains(tag.key()) && !withheld.contains(tag.key()))
        .forEach(tags::add);
    // What the copy had, in its order, decides where its local tags stand among the shared ones.
    Map<TagKey, Tag> byKey =
        tags.stream().collect(Collectors.toMap(Tag::key, tag -> tag, (first, same) -> first));
    return own.withTags(
        TagList.of(
            Orders.merge(List.of(order, kept.keys())).stream()
                .map(byKey::get)
                .filter(Objects::nonNull)
                .toList()));
  }

  /** Whether some present copy has a key and another, which does not reject it, lacks it. */
  private static boolean isUneven(List<Copy> copies, TagKey key) {
    return copies.stream()
            .filter(copy -> copy.present() && !copy.own().rejected().contains(key))
            .map(copy -> copy.own().tags().has(key))
            .distinct()
            .count()
        > 1;
  }

  private static List<Tag> retired(List<Copy> copies, Predicate<TagKey> settled) {
    Set<Tag> retired = new LinkedHashSet<>();
    for (Copy copy : copies) {
      for (TagKey key : copy.ledger().changes().keySet()) {
        TagChange change = copy.change(key);
        if (change != null && settled.test(key)) {
          change.replaced().stream()
              .filter(old -> !old.equals(copy.own().tags().get(key)))
              .forEach(retired::add);
        }
      }
    }
    return List.copyOf(retired);
  }
}
