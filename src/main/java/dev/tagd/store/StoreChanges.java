package dev.tagd.store;

import dev.tagd.tag.KeyNote;
import dev.tagd.tag.LineMerge;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagRecord;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out what edits to a file's stores mean for its own tags. Only the difference between what
 * was last seen in a store and what is there now counts, so a store that cannot hold a tag, a value
 * or a colour never votes against it.
 */
public final class StoreChanges {

  /** How far a store is believed. */
  public enum Trust {
    FULL,
    /** The store may have lost tags by accident, so what is absent without a stamp is put back. */
    NO_REMOVALS,
    /** The store may be out of date, so it can only add, or bring a later stamp. */
    ADDITIONS
  }

  /**
   * One store of one file.
   *
   * @param wanted what tagd would write there, if it writes there: a change to just that may be its
   *     own, unrecorded
   */
  public record Reading(TagRecord seen, TagRecord now, @Nullable TagRecord wanted, Trust trust) {

    /** A store that is met for the first time. */
    public static Reading first(TagRecord now, Trust trust) {
      return new Reading(TagRecord.EMPTY, now, null, trust);
    }
  }

  /**
   * The own tags afterwards.
   *
   * @param overruled values that a store held and that lost to another, for the journal to keep
   */
  public record Result(TagRecord own, List<Tag> overruled) {}

  private final List<Tag> overruled = new ArrayList<>();
  private final Set<TagKey> set = new HashSet<>();
  private TagRecord own;

  private StoreChanges(TagRecord own) {
    this.own = own;
  }

  /** Applies the readings. A tag that one removes and another sets stays; the last value wins. */
  public static Result apply(TagRecord own, List<Reading> readings) {
    StoreChanges changes = new StoreChanges(own);
    List<Reading> changed =
        readings.stream().filter(reading -> !reading.seen().equals(reading.now())).toList();
    changed.forEach(changes::takeAdditions);
    changed.forEach(changes::takeRemovals);
    changed.forEach(changes::takeNotes);
    List<List<TagKey>> orders = new ArrayList<>(List.of(own.tags().keys()));
    changed.forEach(
        reading ->
            orders.add(
                reading.trust() == Trust.ADDITIONS ? orders.size() : 0,
                reading.now().tags().keys()));
    return changes.result(orders);
  }

  /**
   * Merges in another version of the file's line, by its stamps. What it merely lacks stays.
   *
   * @param seen what the line said before; a key that is as it was there is no news
   * @param won whether the version is in the sidecar, and not in a conflict copy
   */
  public static Result merge(TagRecord own, TagRecord seen, TagRecord version, boolean won) {
    StoreChanges changes = new StoreChanges(own);
    TagRecord theirs = version.withoutInferred();
    for (TagKey key : theirs.notedKeys()) {
      if (!theirs.agreesWith(seen, key) || !theirs.note(key).equals(seen.note(key))) {
        Tag tag = theirs.tags().get(key);
        if (tag != null && own.note(key).isNewerThan(theirs.note(key))) {
          changes.overrule(tag);
        }
        changes.own = LineMerge.ofKey(changes.own, theirs, key);
      }
    }
    // Both sides of a sync take the order of the version that won, and so write the same bytes.
    return changes.result(
        won
            ? List.of(theirs.tags().keys(), own.tags().keys())
            : List.of(own.tags().keys(), theirs.tags().keys()));
  }

  private Result result(List<List<TagKey>> orders) {
    return new Result(own.withTags(own.tags().orderedLike(orders)), overruled);
  }

  private void takeAdditions(Reading reading) {
    for (Tag now : reading.now().tags()) {
      Tag seen = reading.seen().tags().get(now.key());
      if (!isEdited(reading, now.key())) {
        continue;
      }
      if (reading.trust() != Trust.FULL
          && own.note(now.key()).isNewerThan(reading.now().note(now.key()))) {
        overrule(now);
      } else if (isNewer(reading, now.key())) {
        take(null, now, Trust.FULL);
        own = own.with(now);
      } else if (!reading.now().inferred().contains(now.key())) {
        take(seen, now, reading.trust());
      } else if (seen != null && reading.seen().inferred().contains(now.key())) {
        // A person changed a tag that a rule had put there, which makes it theirs.
        take(null, now, reading.trust());
      }
    }
  }

  private void take(@Nullable Tag seen, Tag now, Trust trust) {
    Tag held = own.tags().get(now.key());
    if (trust == Trust.ADDITIONS && own.rejected().contains(now.key())) {
      return;
    }
    Tag next;
    if (held == null) {
      next = now;
    } else if (trust == Trust.ADDITIONS) {
      next = held.orElse(now);
    } else if (seen == null) {
      next = now.orElse(held);
    } else {
      next =
          new Tag(
              now.key(),
              now.name().equals(seen.name()) ? held.name() : now.name(),
              Objects.equals(now.value(), seen.value()) ? held.value() : now.value(),
              now.color() == seen.color() ? held.color() : now.color());
      next = trust == Trust.FULL ? next : next.orElse(held);
    }
    if (trust == Trust.ADDITIONS && next.clashesWith(now)) {
      overruled.add(now);
    } else if (held != null && set.contains(now.key()) && next.clashesWith(held)) {
      overruled.add(held);
    }
    own = own.with(next);
    set.add(now.key());
  }

  private void takeRemovals(Reading reading) {
    for (TagKey key : reading.now().rejected()) {
      boolean allowed = reading.trust() == Trust.FULL || !own.tags().has(key);
      if (allowed && !set.contains(key) && isEdited(reading, key)) {
        own = own.rejecting(key);
      }
    }
    for (TagKey key : reading.now().notes().keySet()) {
      if (isNewer(reading, key) && !set.contains(key) && reading.now().own(key) == null) {
        own = own.withTags(own.tags().without(key));
      }
    }
    if (reading.trust() != Trust.FULL) {
      return;
    }
    for (TagKey key : reading.seen().keys()) {
      if (set.contains(key) || reading.now().rejected().contains(key) || !isEdited(reading, key)) {
        continue;
      }
      Tag removed = reading.seen().own(key);
      Tag held = own.tags().get(key);
      if (removed != null) {
        // A value that changed since this store was written is not the one that was removed.
        boolean same = held != null && !held.clashesWith(removed);
        own = same && reading.now().own(key) == null ? own.without(key) : own;
      } else if (held == null && !reading.now().tags().has(key)) {
        own = reading.seen().rejected().contains(key) ? own.without(key) : own.rejecting(key);
      }
    }
  }

  /**
   * Takes over the notes of the keys on which the store and the result agree. In the others, the
   * result must come to win.
   */
  private void takeNotes(Reading reading) {
    for (TagKey key : reading.now().notedKeys()) {
      KeyNote theirs = reading.now().note(key);
      KeyNote ours = own.note(key);
      if (theirs.equals(reading.seen().note(key)) || ours.isNewerThan(theirs)) {
        continue;
      }
      if (!own.agreesWith(reading.now().withoutInferred(), key)) {
        own = theirs.isNewerThan(ours) ? own.withNote(key, theirs.superseded(theirs.stamp())) : own;
      } else if (theirs.isNewerThan(ours)
          || reading.trust() == Trust.FULL
          || !theirs.equals(KeyNote.NONE.withStamp(theirs.stamp()))) {
        own = own.withNote(key, theirs);
      }
    }
  }

  private void overrule(Tag tag) {
    Tag held = own.tags().get(tag.key());
    if (held == null || held.clashesWith(tag)) {
      overruled.add(tag);
    }
  }

  /** Whether a store that is not believed outright has a later stamp on a key. */
  private boolean isNewer(Reading reading, TagKey key) {
    return reading.trust() != Trust.FULL
        && !reading.now().inferred().contains(key)
        && reading.now().note(key).isNewerThan(own.note(key));
  }

  private static boolean isEdited(Reading reading, TagKey key) {
    return !reading.now().agreesWith(reading.seen(), key)
        && (reading.wanted() == null || !reading.now().agreesWith(reading.wanted(), key));
  }
}
