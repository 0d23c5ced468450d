package dev.tagd.hub;

import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Merges this machine's view with what the hub holds: a pure function. A value stands until someone
 * who had it before them ends it, so it does not matter when, how often or in which order views
 * arrive, nor what the hub has forgotten. Different values that stand are a conflict.
 *
 * @param newestWins whether the latest of such values ends the others
 * @param local the keys that this machine does not send, even if it once did
 */
record HubMerge(boolean newestWins, Predicate<TagKey> local) {
  /** Returns what the hub is to hold. {@code order} is that of the tags on the files here. */
  SharedLine of(SharedLine hub, SharedLine view, List<TagKey> order) {
    Map<TagKey, KeyState> merged = new LinkedHashMap<>(hub.keys());
    view.keys()
        .forEach(
            (key, ours) ->
                merged.put(key, local.test(key) ? hub.get(key) : of(hub.get(key), ours)));
    List<TagKey> common = order.stream().filter(view.order()::contains).toList();
    boolean reordered = !common.equals(view.order().stream().filter(common::contains).toList());
    return SharedLine.ordered(
        merged, reordered ? List.of(order, hub.order()) : List.of(hub.order(), order));
  }

  private KeyState of(KeyState theirs, KeyState ours) {
    if (!theirs.isNone()
        && (ours.keptSince() > 0 || (theirs.keptSince() > 0 && !overrules(ours, theirs)))) {
      return theirs;
    }
    List<Setting> settings = new ArrayList<>(theirs.settings());
    // A value that was found on a line, and stands in the hub, is that same setting.
    ours.settings().stream()
        .filter(
            one ->
                one.ended()
                    || one.id() != Setting.FOUND
                    || !theirs.stands(one.value())
                    || one.stamp().isAfter(theirs.stamp()))
        .forEach(settings::add);
    KeyState merged =
        styled(theirs, ours)
            .withStamp(Collections.max(List.of(theirs.stamp(), ours.stamp())))
            .resolved(settings);
    if (newestWins && merged.values().size() > 1) {
      Setting newest = Collections.max(merged.standing(), Comparator.comparing(Setting::time));
      merged = ending(merged, one -> !one.has(newest.value()), merged.stamp());
    }
    // A line that showed a value under some stamp is an old version from now on.
    for (KeyState side : List.of(theirs, ours)) {
      KeyState now = merged;
      merged =
          ending(
              now,
              one -> one.ended() && side.stands(one.value()) && !now.stands(one.value()),
              side.stamp());
    }
    String by = merged.looksLike(theirs) && !theirs.isNone() ? theirs.by() : ours.by();
    return merged.withOrigin(ours.keptSince(), by).stampedOver(theirs).stampedOver(ours);
  }

  /**
   * A tag that was kept through an edit gives way to a person, but not to an old stamp, nor to
   * itself on a line.
   */
  private static boolean overrules(KeyState ours, KeyState kept) {
    return ours.settings().stream()
        .anyMatch(
            one ->
                one.ended()
                    ? one.id() != Setting.ANY && kept.stands(one.value())
                    : one.id() != Setting.FOUND || !kept.stands(one.value()));
  }

  private static KeyState ending(KeyState state, Predicate<Setting> which, Instant shown) {
    return state.resolved(
        state.settings().stream().map(one -> which.test(one) ? one.endedAt(shown) : one).toList());
  }

  /**
   * The one with the later colour and spelling. Where nobody has changed them, a colour spreads.
   */
  private static KeyState styled(KeyState theirs, KeyState ours) {
    Tag their = theirs.tag();
    Tag our = ours.tag();
    long at = Math.max(theirs.styledAt(), ours.styledAt());
    if (their == null || our == null) {
      return theirs.withStyle(their == null ? our : their, at);
    }
    return theirs.withStyle(
        ours.styledAt() == theirs.styledAt()
            ? their.orElse(our)
            : ours.styledAt() == at ? our : their,
        at);
  }
}
