package dev.tagd.hub;

import static java.util.Objects.requireNonNull;

import dev.tagd.index.TagChange;
import dev.tagd.tag.KeyNote;
import dev.tagd.tag.LineMerge;
import dev.tagd.tag.Orders;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagValue;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Merges this machine's tags for a content with the hub's: a pure function. What a person here has
 * changed wins over all that they could have seen. All else goes by its stamps. So no clock decides
 * between two changes that were made apart.
 *
 * @param machine the name of this one
 * @param local the keys that this machine neither sends nor takes
 */
record HubMerge(String machine, Predicate<TagKey> local, boolean newestWins) {
  /**
   * Returns what the hub is to hold.
   *
   * @param seen what the hub held when this machine last took it in
   * @param here what the files here have
   * @param changes what people here have done since
   */
  SharedLine of(SharedLine seen, SharedLine hub, SharedLine here, Map<TagKey, TagChange> changes) {
    Map<TagKey, KeyState> merged = new LinkedHashMap<>(hub.keys());
    Stream.of(here, seen)
        .flatMap(line -> line.keys().keySet().stream())
        .distinct()
        .filter(local.negate())
        .forEach(
            key -> {
              KeyState base = seen.get(key);
              // A hub that was wiped or restored has forgotten what it once held.
              KeyState theirs =
                  hub.get(key).isNone() || base.stamp().isAfter(hub.get(key).stamp())
                      ? byStamps(hub.get(key), base)
                      : hub.get(key);
              KeyState ours = here.get(key);
              TagChange change = changes.get(key);
              merged.put(
                  key,
                  change != null && !ours.isNone()
                      ? changed(base, theirs, ours, change)
                      : unchanged(base, theirs, ours));
            });
    merged.values().removeIf(KeyState::isNone);
    List<TagKey> common = here.order().stream().filter(seen.order()::contains).toList();
    boolean reordered = !common.equals(seen.order().stream().filter(common::contains).toList());
    List<TagKey> order =
        Orders.merge(
            reordered ? List.of(here.order(), hub.order()) : List.of(hub.order(), here.order()));
    Map<TagKey, KeyState> ordered = new LinkedHashMap<>();
    Stream.concat(order.stream(), merged.keySet().stream())
        .filter(merged::containsKey)
        .forEach(key -> ordered.putIfAbsent(key, requireNonNull(merged.get(key))));
    return new SharedLine(ordered);
  }

  /**
   * For a rebuilt index, which knows of no changes: what differs from the line that the hub last
   * gave this machine, and is not older.
   */
  static Map<TagKey, TagChange> changesSince(SharedLine seen, SharedLine here) {
    Map<TagKey, TagChange> changes = new HashMap<>();
    here.keys()
        .forEach(
            (key, ours) -> {
              KeyState base = seen.get(key);
              boolean added =
                  ours.tag() != null
                      && base.tag() == null
                      && !(ours.note().isStamped() && base.stamp().isAfter(ours.stamp()));
              if (ours.keptSince() == 0 && (added || ours.stamp().isAfter(base.stamp()))) {
                changes.put(
                    key,
                    new TagChange(
                        Stream.ofNullable(base.tag()).toList(), 0, 0, TagChange.Source.STORE));
              }
            });
    return changes;
  }

  private KeyState unchanged(KeyState base, KeyState theirs, KeyState ours) {
    // A tag that was kept through an edit is about another content, so it overrules nothing, and
    // only a person overrules it.
    if (!theirs.isNone() && (ours.keptSince() > 0 || theirs.keptSince() > 0)) {
      return theirs;
    }
    boolean asSeen = !base.isNone() && ours.looksLike(base) && !ours.stamp().isAfter(base.stamp());
    return asSeen && theirs.stamp().isAfter(base.stamp()) ? theirs : byStamps(theirs, ours);
  }

  private KeyState byStamps(KeyState theirs, KeyState ours) {
    if (ours.isNone() || theirs.isNone()) {
      return ours.isNone() ? theirs : ours;
    }
    if (ours.looksLike(theirs)) {
      return theirs.withStamp(latest(ours, theirs));
    }
    KeyState later = ours.stamp().isAfter(theirs.stamp()) ? ours : theirs;
    KeyState earlier = later.equals(ours) ? theirs : ours;
    // A later stamp wins, except over a value that its side is known never to have had.
    boolean replaces =
        newestWins
            || later.former().isEmpty()
            || earlier.values().stream()
                .allMatch(
                    value -> later.values().contains(value) || later.former().contains(value));
    if (later.stamp().isAfter(earlier.stamp()) && replaces) {
      return later.equals(theirs) ? theirs : later.after(earlier);
    }
    return later.tag() == null || earlier.tag() == null
        ? outlasting(later, earlier)
        : both(theirs, ours, requireNonNull(later.tag()).orElse(earlier.tag()));
  }

  private KeyState changed(KeyState base, KeyState theirs, KeyState ours, TagChange change) {
    Tag their = theirs.tag();
    Tag our = ours.tag();
    if (ours.looksLike(theirs)) {
      // A tag that a person sets again must win over a removal that is still on its way.
      boolean again = our != null && !change.outside() && theirs.isSameAs(base);
      return again
          ? ours.after(theirs).withStamp(over(theirs, ours))
          : new KeyState(their, theirs.note(), theirs.former(), 0, theirs.by())
              .withStamp(latest(ours, theirs));
    }
    if (couldHaveSeen(base, theirs, ours, change)) {
      boolean onlyAdds =
          our != null
              && !theirs.note().isStamped()
              && (their == null
                  || !(LineMerge.isReplacedBy(their, our) || !theirs.note().rivals().isEmpty()));
      return onlyAdds ? ours.after(theirs) : ours.after(theirs).withStamp(over(theirs, ours));
    }
    if (their == null || our == null) {
      return outlasting(theirs, ours);
    }
    Tag before = base.tag();
    Tag form =
        new Tag(
            our.key(),
            before != null && before.name().equals(our.name()) ? their.name() : our.name(),
            null,
            Objects.equals(our.color(), before == null ? null : before.color())
                ? their.color()
                : our.color());
    // Someone who only changed its colour or spelling has said nothing of its value.
    if (ours.values().equals(base.values()) && !ours.looksLike(base)) {
      return theirs.with(form, theirs.values()).withStamp(past(theirs, ours));
    }
    return theirs.values().equals(base.values()) && !theirs.looksLike(base)
        ? ours.after(theirs).with(form, ours.values()).withStamp(past(theirs, ours))
        : both(theirs, ours, form);
  }

  /**
   * Whether the person had the hub's state before them: through the hub, or through a synced
   * sidecar.
   */
  private boolean couldHaveSeen(KeyState base, KeyState theirs, KeyState ours, TagChange change) {
    boolean replacedIt =
        theirs.tag() != null
            && theirs.note().rivals().isEmpty()
            && change.replaced().contains(theirs.tag())
            && ours.stamp().isAfter(theirs.stamp());
    if (theirs.keptSince() > 0) {
      return replacedIt;
    }
    return theirs.isNone()
        || theirs.isSameAs(base)
        || (theirs.by().equals(machine) && theirs.note().rivals().isEmpty())
        || (replacedIt && !theirs.looksLike(base));
  }

  /** Of a tag and a removal that were made apart, the tag stays. */
  private static KeyState outlasting(KeyState one, KeyState other) {
    KeyState tagged = one.tag() != null ? one : other;
    KeyState removed = one.tag() != null ? other : one;
    return tagged
        .after(removed)
        .withStamp(
            tagged.stamp().isAfter(removed.stamp())
                ? tagged.stamp()
                : removed.stamp().plusSeconds(1));
  }

  /**
   * Two tags that were set apart. Different values are a conflict. Its stamp is new, so that a
   * sidecar with it is taken for a later version.
   */
  private KeyState both(KeyState theirs, KeyState ours, Tag form) {
    Set<TagValue> values = new HashSet<>(theirs.values());
    values.addAll(ours.values());
    if (newestWins && values.size() > 1) {
      values = (theirs.stamp().isAfter(ours.stamp()) ? theirs : ours).values();
    }
    KeyState both =
        new KeyState(null, KeyNote.NONE, theirs.former(), 0, ours.by())
            .withFormer(ours.former())
            .with(form, values);
    if (both.looksLike(theirs) && !ours.stamp().isAfter(theirs.stamp())) {
      return theirs;
    }
    boolean plain =
        values.size() < 2 && !newestWins && !theirs.note().isStamped() && !ours.note().isStamped();
    return plain
        ? both
        : both.after(theirs).withFormer(ours.values()).withStamp(past(theirs, ours));
  }

  private static Instant latest(KeyState one, KeyState other) {
    return one.stamp().isAfter(other.stamp()) ? one.stamp() : other.stamp();
  }

  /**
   * Our stamp if that is later than theirs, so that synced sidecars get the same; else the next
   * after theirs.
   */
  private static Instant over(KeyState theirs, KeyState ours) {
    return ours.stamp().isAfter(theirs.stamp()) ? ours.stamp() : past(theirs, ours);
  }

  private static Instant past(KeyState one, KeyState other) {
    return KeyNote.stampAfter(latest(one, other), Instant.EPOCH);
  }
}
