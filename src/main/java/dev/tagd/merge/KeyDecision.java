package dev.tagd.merge;

import static java.util.Objects.requireNonNull;

import dev.tagd.index.Lineage;
import dev.tagd.tag.KeyNote;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagValue;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What becomes of one key on each copy. A tag that a file kept while its content changed must not
 * reach a file that merely has the same bytes. Where it would, the key is merged in two groups: the
 * family of those that keep it, and the others.
 */
final class KeyDecision {
  private final TagKey key;

  /**
   * Whether a person has changed the key on this content, which makes it that of all its copies.
   */
  private final boolean justChanged;

  private final Set<Long> family = new HashSet<>();
  private final KeyMerge.Outcome ofOthers;
  private final KeyMerge.Outcome ofFamily;
  private final boolean withheldFromPresent;
  private long firstSince = Long.MAX_VALUE;

  KeyDecision(TagKey key, List<Copy> copies, List<Copy> away, boolean listed, MergeTerms terms) {
    this.key = key;
    List<Copy> keepers = new ArrayList<>();
    boolean changed = false;
    for (Copy copy : copies) {
      changed |= copy.change(key) != null || copy.hasSyncedChange(key);
      if (copy.keeps(key)) {
        keepers.add(copy);
      }
      if (copy.present() && copy.tag(key) != null) {
        firstSince = Math.min(firstSince, copy.since());
      }
    }
    justChanged = changed;
    List<Copy> strangers =
        justChanged || keepers.isEmpty()
            ? List.of()
            : strangersAmong(Stream.concat(copies.stream(), away.stream()), keepers);
    withheldFromPresent = strangers.stream().anyMatch(Copy::present);
    if (strangers.isEmpty()) {
      ofOthers = new KeyMerge(key, copies, listed, terms).decide();
      ofFamily = ofOthers;
      return;
    }
    // A new file is more likely a copy of a stranger than of a file that is gone.
    List<Copy> givers =
        keepers.stream()
            .filter(
                keeper ->
                    keeper.tag(key) != null
                        && (keeper.present()
                            || !(withheldFromPresent || keeper.own().note(key).unshared())))
            .toList();
    Map<Boolean, List<Copy>> inFamily =
        copies.stream()
            .collect(Collectors.partitioningBy(copy -> copy.keeps(key) || isCopyOf(copy, givers)));
    requireNonNull(inFamily.get(true)).forEach(copy -> family.add(copy.id()));
    ofFamily = new KeyMerge(key, requireNonNull(inFamily.get(true)), listed, terms).decide();
    ofOthers = new KeyMerge(key, requireNonNull(inFamily.get(false)), listed, terms).decide();
  }

  /** Whether copies with the same tags may get different ones. */
  boolean isSplit() {
    return !family.isEmpty();
  }

  boolean anyOutcome(Predicate<KeyMerge.Outcome> test) {
    return test.test(ofOthers) || test.test(ofFamily);
  }

  KeyMerge.Outcome outcomeFor(Copy copy) {
    if (!family.contains(copy.id())) {
      return ofOthers;
    }
    return copy.tag(key) == null
            && ofFamily instanceof KeyMerge.Agreed agreed
            && !isNear(copy, agreed.givers())
        ? new KeyMerge.Unsettled()
        : ofFamily;
  }

  /**
   * The key's note on a copy afterwards. The mark on the line keeps a tag withheld after a rebuild,
   * and on other machines.
   */
  KeyNote noteFor(Copy copy, TagList after) {
    KeyMerge.Outcome outcome = outcomeFor(copy);
    KeyNote note = copy.own().note(key);
    Tag held = copy.tag(key);
    if (copy.hasShed(key) && after.has(key)) {
      note = KeyNote.NONE.withStamp(note.stamp().plusSeconds(1));
    }
    if (takesStamp(copy, outcome, after) && outcome.stamp().isAfter(note.stamp())) {
      note = KeyNote.NONE.withStamp(outcome.stamp()).withUnshared(note.unshared() && held != null);
    }
    if (family.contains(copy.id()) && withheldFromPresent) {
      return note.withUnshared(true);
    }
    return justChanged ? note.withUnshared(false) : note;
  }

  /** Records in a copy's lineage how it came by the key. */
  Lineage lineageFor(Copy copy, Lineage lineage, TagList after) {
    KeyMerge.Outcome outcome = outcomeFor(copy);
    if (!(outcome instanceof KeyMerge.Agreed agreed) || !after.has(key)) {
      Lineage kept = justChanged ? lineage.notKeeping(key) : lineage;
      boolean removedElsewhere =
          outcome instanceof KeyMerge.Removed
              && copy.change(key) == null
              && outcome.stamp().isAfter(copy.own().note(key).stamp())
              && takesStamp(copy, outcome, after);
      return removedElsewhere ? kept.receiving(key, false) : kept;
    }
    if (copy.tag(key) != null) {
      // A copy that brought the tag along has it from the older ones all the same.
      boolean brought =
          !copy.established()
              && copy.since() > firstSince
              && copy.change(key) == null
              && !copy.keeps(key);
      Lineage kept = justChanged ? lineage.notKeeping(key) : lineage;
      return brought ? kept.receiving(key, false) : kept;
    }
    Lineage fresh = lineage.only(other -> !other.equals(key));
    if (justChanged || !agreed.givers().stream().allMatch(giver -> giver.keeps(key))) {
      return fresh.receiving(key, false);
    }
    boolean unrelated =
        !lineage.former().isEmpty()
            && agreed.givers().stream().noneMatch(giver -> giver.lineage().isRelatedTo(lineage));
    return fresh.receiving(key, unrelated).keeping(Set.of(key));
  }

  /**
   * A stamp alone is no reason to give a file a line, nor to rewrite one that nobody has touched.
   */
  private boolean takesStamp(Copy copy, KeyMerge.Outcome outcome, TagList after) {
    Tag held = copy.tag(key);
    if (outcome instanceof KeyMerge.Disputed disputed) {
      return held != null && disputed.values().contains(held.value());
    }
    if (held == null) {
      return after.has(key) || (outcome instanceof KeyMerge.Removed && !after.isEmpty());
    }
    return justChanged || copy.own().note(key).isStamped() || !held.equals(after.get(key));
  }

  /** The copies that say something else of the key than a keeper does, and are strangers to it. */
  private List<Copy> strangersAmong(Stream<Copy> copies, List<Copy> keepers) {
    Map<List<Optional<TagValue>>, List<Copy>> byValue =
        keepers.stream().collect(Collectors.groupingBy(this::valueOn));
    return copies
        .filter(
            copy ->
                byValue.entrySet().stream()
                    .anyMatch(
                        alike ->
                            !alike.getKey().equals(valueOn(copy))
                                && alike.getValue().stream()
                                    .allMatch(keeper -> isApart(copy, keeper))))
        .toList();
  }

  /**
   * The stranger from which a tag was withheld may be gone, and have left copies. Only a newcomer
   * without the tag, or a later change, shows that a file is none of those.
   */
  private boolean isApart(Copy copy, Copy keeper) {
    KeyNote kept = keeper.own().note(key);
    return copy.isStrangerTo(keeper, key)
        || (kept.unshared()
            && (copy.established() || copy.tag(key) != null)
            && !copy.own().note(key).isNewerThan(kept));
  }

  /** Nothing if the copy lacks the tag. */
  private List<Optional<TagValue>> valueOn(Copy copy) {
    Tag tag = copy.tag(key);
    return tag == null ? List.of() : List.of(Optional.ofNullable(tag.value()));
  }

  /** A copy lacks the tag so far, or has just brought a giver's along, as with {@code cp -a}. */
  private boolean isCopyOf(Copy copy, List<Copy> givers) {
    return copy.tag(key) == null
        ? givers.stream().anyMatch(giver -> !isApart(copy, giver))
        : !copy.established()
            && isNear(
                copy,
                givers.stream().filter(giver -> valueOn(giver).equals(valueOn(copy))).toList());
  }

  private boolean isNear(Copy copy, List<Copy> givers) {
    return givers.stream().anyMatch(giver -> !copy.isStrangerTo(giver, key));
  }
}
