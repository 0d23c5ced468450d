package dev.tagd.merge;

import dev.tagd.index.Ledger;
import dev.tagd.index.Lineage;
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
import java.util.stream.Stream;

/**
 * The merge of one group of copies: a pure function from their tags, and what was done to those
 * since the last merge, to the tags that each should have.
 *
 * @param tags the own tags of each copy afterwards, in the order that the copies were given
 * @param lineages the same for their lineages
 * @param held the keys whose removal the brake held
 * @param retired the forms of tags that were removed or replaced, for copies that were away
 * @param outsideRemovals from how many files an outside edit takes tags, or would but for the brake
 */
record Merge(
    List<TagRecord> tags,
    List<Lineage> lineages,
    Set<TagKey> conflicts,
    Set<TagKey> held,
    List<Tag> retired,
    long outsideRemovals) {

  /**
   * Merges the copies that were found.
   *
   * @param away the copies that are left out. They give and take nothing, but still show who else
   *     has these bytes.
   * @param listed the keys that were known as conflicts before
   */
  static Merge of(List<Copy> found, List<Copy> away, Set<TagKey> listed, MergeTerms terms) {
    List<Copy> all = Stream.concat(found.stream(), away.stream()).toList();
    List<Copy> given = found.stream().map(copy -> Overwrites.shed(copy, all, terms.now())).toList();
    // Ties are broken by this order, so the result does not depend on the order of the input.
    List<Copy> copies =
        given.stream()
            .sorted(
                Comparator.comparingLong((Copy copy) -> -copy.tagging().taggedAt())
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
    Set<TagKey> keys = new LinkedHashSet<>(order);
    copies.forEach(copy -> keys.addAll(copy.own().notes().keySet()));
    keys.removeIf(terms.local());
    Map<TagKey, KeyDecision> decisions = new LinkedHashMap<>();
    Set<TagKey> standing = new HashSet<>();
    Set<TagKey> removedOutside = new HashSet<>();
    Set<TagKey> conflicts = new TreeSet<>();
    boolean split = false;
    long firstSince = copies.stream().mapToLong(Copy::since).min().orElse(0);
    for (TagKey key : keys) {
      if (!listed.contains(key) && isAtRest(key, copies, firstSince)) {
        standing.add(key);
        continue;
      }
      KeyDecision decision = new KeyDecision(key, copies, away, listed.contains(key), terms);
      decisions.put(key, decision);
      split |= decision.isSplit();
      if (decision.anyOutcome(
          outcome -> outcome instanceof KeyMerge.Removed removed && removed.outside())) {
        removedOutside.add(key);
      } else if (decision.anyOutcome(KeyMerge.Disputed.class::isInstance)) {
        conflicts.add(key);
        standing.add(key);
      } else if (decision.anyOutcome(KeyMerge.Agreed.class::isInstance) && !decision.isSplit()) {
        standing.add(key);
      }
    }
    Set<TagKey> held = terms.braking() ? removedOutside : Set.of();
    decisions.keySet().removeAll(held);
    Set<TagKey> clashing = terms.clashing().apply(standing);
    clashing.stream().filter(key -> isUneven(copies, key)).forEach(conflicts::add);
    Map<TagRecord, TagRecord> results = new HashMap<>();
    List<TagRecord> tags = new ArrayList<>();
    List<Lineage> lineages = new ArrayList<>();
    for (Copy copy : given) {
      TagRecord after =
          split
              ? merged(copy, decisions, clashing, order)
              : results.computeIfAbsent(
                  copy.own(), own -> merged(copy, decisions, clashing, order));
      Lineage lineage = copy.lineage();
      for (KeyDecision decision : decisions.values()) {
        lineage = decision.lineageFor(copy, lineage, after.tags());
      }
      tags.add(after);
      lineages.add(lineage);
    }
    long outsideRemovals =
        copies.stream()
            .filter(
                copy ->
                    copy.present()
                        && !copy.handsOff()
                        && removedOutside.stream().anyMatch(copy.own().tags()::has))
            .count();
    return new Merge(
        tags,
        lineages,
        conflicts,
        held,
        retired(copies, key -> !terms.local().test(key) && !held.contains(key)),
        outsideRemovals);
  }

  private static TagRecord merged(
      Copy copy, Map<TagKey, KeyDecision> decisions, Set<TagKey> withheld, List<TagKey> order) {
    TagRecord own = copy.own();
    Map<TagKey, Tag> byKey = new LinkedHashMap<>();
    own.tags().forEach(tag -> byKey.put(tag.key(), tag));
    decisions.forEach(
        (key, decision) -> {
          KeyMerge.Outcome outcome = decision.outcomeFor(copy);
          if (outcome instanceof KeyMerge.Removed) {
            byKey.remove(key);
          } else if (outcome instanceof KeyMerge.Agreed agreed
              && (byKey.containsKey(key)
                  || !(own.rejected().contains(key) || withheld.contains(key)))) {
            byKey.put(key, agreed.tag());
          }
        });
    // What the copy had, in its order, decides where its local tags stand among the shared ones.
    List<TagKey> kept = own.tags().keys().stream().filter(byKey::containsKey).toList();
    TagList tags =
        TagList.of(
            Orders.merge(List.of(order, kept)).stream()
                .map(byKey::get)
                .filter(Objects::nonNull)
                .toList());
    TagRecord after = own.withTags(tags);
    for (Map.Entry<TagKey, KeyDecision> decision : decisions.entrySet()) {
      if (!own.rejected().contains(decision.getKey())) {
        after = after.withNote(decision.getKey(), decision.getValue().noteFor(copy, tags));
      }
    }
    return after;
  }

  /**
   * Most keys need no decision: all copies have the same tag, nothing is on record about it, and
   * none is a newcomer that brought it along.
   */
  private static boolean isAtRest(TagKey key, List<Copy> copies, long firstSince) {
    Tag tag = copies.get(0).tag(key);
    for (Copy copy : copies) {
      Ledger ledger = copy.tagging().ledger();
      if (tag == null
          || !tag.equals(copy.tag(key))
          || copy.own().notes().containsKey(key)
          || ledger.changes().containsKey(key)
          || !ledger.missed().isEmpty()
          || copy.keeps(key)
          || (!copy.established() && copy.since() > firstSince)) {
        return false;
      }
    }
    return true;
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
      for (TagKey key : copy.tagging().ledger().changes().keySet()) {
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
