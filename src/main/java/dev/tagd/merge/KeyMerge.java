package dev.tagd.merge;

import static java.util.Objects.requireNonNull;

import dev.tagd.index.TagChange;
import dev.tagd.tag.Color;
import dev.tagd.tag.KeyNote;
import dev.tagd.tag.LineMerge;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagValue;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides what the copies of some content should agree on for one key. */
final class KeyMerge {
  private final TagKey key;
  private final List<Copy> copies;
  private final MergeTerms terms;
  private final boolean wasConflict;
  private final List<Holder> holders = new ArrayList<>();

  /** The values that a copy has just removed. */
  private final Set<Optional<TagValue>> removals = new HashSet<>();

  /** The copies whose stamps bear on the others. */
  private final List<Copy> stamped = new ArrayList<>();

  private final Map<List<Object>, Boolean> neverHad = new HashMap<>();
  private boolean removedOutside;
  private Instant latest = KeyNote.NEVER;

  /** The result for the key. */
  sealed interface Outcome {
    /** The stamp that goes with it. */
    Instant stamp();
  }

  /** Every copy gets this tag. {@code givers} have it already. */
  record Agreed(Tag tag, Instant stamp, List<Copy> givers) implements Outcome {}

  /** No copy keeps the tag; {@code outside} if that comes of an edit in a store. */
  record Removed(boolean outside, Instant stamp) implements Outcome {}

  /**
   * Each copy keeps what it has. Those with the values in dispute get one stamp, so that none wins
   * later.
   */
  record Disputed(Set<TagValue> values, Instant stamp) implements Outcome {}

  /** Each copy keeps what it has, as versions of one's line are in conflict. */
  record Unsettled() implements Outcome {
    @Override
    public Instant stamp() {
      return KeyNote.NEVER;
    }
  }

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

  /** {@code listed} says that the key was listed as a conflict, for a person to settle. */
  KeyMerge(TagKey key, List<Copy> copies, boolean listed, MergeTerms terms) {
    this.key = key;
    this.copies = copies;
    this.terms = terms;
    boolean rivals = false;
    for (Copy copy : copies) {
      Tag tag = copy.tag(key);
      TagChange change = copy.change(key);
      KeyNote note = copy.own().note(key);
      if (tag != null) {
        holders.add(new Holder(copy, tag, change));
      } else if (change != null) {
        change.replaced().forEach(old -> removals.add(value(old)));
        removedOutside |= change.outside();
      } else {
        removedOutside |= copy.hasSyncedChange(key);
      }
      rivals |= !note.rivals().isEmpty();
      if (note.isStamped() && counts(copy)) {
        latest = note.stamp().isAfter(latest) ? note.stamp() : latest;
        if (change != null || !copy.handsOff()) {
          stamped.add(copy);
        }
      }
    }
    this.wasConflict = listed || rivals;
  }

  Outcome decide() {
    if (holders.isEmpty()) {
      return new Removed(
          false,
          stamped.stream()
              .filter(copy -> !copy.keeps(key))
              .map(this::stampOf)
              .max(Comparator.naturalOrder())
              .orElse(KeyNote.NEVER));
    }
    List<Holder> standing = holders.stream().filter(holder -> !isCancelled(holder)).toList();
    if (standing.isEmpty()) {
      return new Removed(removedOutside, stampOver(copy -> copy.tag(key) != null));
    }
    if (wasConflict
        && standing.stream().anyMatch(holder -> hasRivals(holder.copy()))
        && standing.stream().allMatch(holder -> holder.change() == null)) {
      return new Unsettled();
    }
    List<Tag> valued = ranked(standing, KeyMerge::value, wasConflict, holder -> true);
    List<Tag> valuedHere =
        ranked(standing, KeyMerge::value, wasConflict, holder -> holder.copy().present());
    if (!terms.newestWins() && valuedHere.stream().map(Tag::value).distinct().count() > 1) {
      return new Disputed(valuedHere.stream().map(Tag::value).collect(Collectors.toSet()), latest);
    }
    Optional<Tag> value = Stream.concat(valuedHere.stream(), valued.stream()).findFirst();
    Optional<Tag> color =
        Stream.concat(
                ranked(standing, KeyMerge::color, false, holder -> !isGreyByChance(holder))
                    .stream(),
                ranked(standing, KeyMerge::color, false, holder -> true).stream())
            .findFirst();
    Tag named = spelling(standing);
    Tag agreed =
        named
            .withValue(value.map(Tag::value).orElse(null))
            .withColor(color.map(Tag::color).orElse(null));
    return new Agreed(
        agreed,
        stampOver(
            copy -> {
              Tag held = copy.tag(key);
              return held == null
                  ? copy.own().note(key).isStamped()
                  : hasRivals(copy) || LineMerge.isReplacedBy(held, agreed);
            }),
        standing.stream().map(Holder::copy).toList());
  }

  /**
   * The tag with the spelling that was used last. One from a store gives way to a later merge here.
   * Otherwise two synced machines could each take the other's for ever.
   */
  private static Tag spelling(List<Holder> standing) {
    long changedAt =
        standing.stream()
            .map(Holder::change)
            .filter(Objects::nonNull)
            .mapToLong(change -> change.outside() ? change.madeAt() : Long.MAX_VALUE)
            .max()
            .orElse(Long.MAX_VALUE);
    return standing.stream()
        .filter(
            holder ->
                holder.copy().established()
                    && holder.copy().tagging().ledger().changes().isEmpty()
                    && holder.copy().tagging().taggedAt() > changedAt)
        .map(Holder::tag)
        .findFirst()
        .orElseGet(
            () -> ranked(standing, tag -> Optional.of(tag.name()), false, holder -> true).get(0));
  }

  /** The latest stamp, or a later one if a copy that has it loses. */
  private Instant stampOver(Predicate<Copy> loses) {
    for (Copy copy : copies) {
      if (stampOf(copy).equals(latest) && counts(copy) && loses.test(copy)) {
        return KeyNote.stampAfter(latest, terms.now());
      }
    }
    return latest;
  }

  /** A rejection, or a tag that was dropped in an overwrite, says nothing of the other copies. */
  private boolean counts(Copy copy) {
    return !copy.own().rejected().contains(key) && !copy.hasShed(key);
  }

  private Instant stampOf(Copy copy) {
    return copy.own().note(key).stamp();
  }

  private boolean hasRivals(Copy copy) {
    return !copy.own().note(key).rivals().isEmpty();
  }

  /**
   * Whether a copy has the tag only because a removal or change on another copy has not reached it
   * yet.
   */
  private boolean isCancelled(Holder holder) {
    Copy copy = holder.copy();
    if (holder.change() != null) {
      return false;
    }
    boolean anyValue =
        holder.tag().value() == null || !copy.present() || (wasConflict && copy.established());
    return copy.tagging().ledger().missed().contains(holder.tag())
        || (anyValue ? !removals.isEmpty() : removals.contains(value(holder.tag())))
        || (stampOf(copy).isBefore(latest)
            && stamped.stream().anyMatch(other -> supersedes(other, holder)));
  }

  /** A later stamp wins, except over a value that its file is known never to have had. */
  private boolean supersedes(Copy other, Holder holder) {
    Tag tag = holder.tag();
    Tag theirs = other.tag(key);
    if (!stampOf(other).isAfter(stampOf(holder.copy()))
        || (other.keeps(key) && holder.copy().isStrangerTo(other, key))) {
      return false;
    }
    TagChange change = other.change(key);
    return tag.value() == null
        || (theirs != null && tag.value().equals(theirs.value()))
        || (change != null && change.replaced().contains(tag))
        || !neverHad.computeIfAbsent(
            List.of(other.id(), tag), unknown -> terms.neverHad().test(other, tag));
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
                    : holder.copy().tagging().taggedAt()));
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

  private static Optional<Color> color(Tag tag) {
    return Optional.ofNullable(tag.color());
  }

  /**
   * iCloud delivers every tag in grey. So a grey one that has just arrived gives way to any other
   * colour.
   */
  private static boolean isGreyByChance(Holder holder) {
    TagChange change = holder.change();
    return holder.tag().color() == Color.GREY
        && (change == null
            ? !holder.copy().established()
                && !holder.copy().own().note(holder.tag().key()).isStamped()
            : change.outside() && change.replaced().isEmpty());
  }
}
