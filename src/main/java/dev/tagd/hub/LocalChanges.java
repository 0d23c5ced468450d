package dev.tagd.hub;

import dev.tagd.fs.WallClock;
import dev.tagd.index.TagChange;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Works what has happened on this machine into its last view of the hub. Doing it again changes
 * nothing.
 *
 * @param machine the name of this one
 * @param local the keys that it neither sends nor takes
 */
record LocalChanges(String machine, Predicate<TagKey> local) {
  /**
   * Returns the view, in its old order.
   *
   * @param here what the files here have
   * @param changes what people here have done since the view was taken in
   */
  SharedLine into(SharedLine view, SharedLine here, Map<TagKey, TagChange> changes) {
    Map<TagKey, KeyState> keys = new LinkedHashMap<>(view.keys());
    here.keys()
        .forEach(
            (key, ours) -> {
              if (!local.test(key)) {
                keys.put(key, into(view.get(key), ours, changes.get(key)));
              }
            });
    return SharedLine.ordered(keys, List.of(view.order(), here.order()));
  }

  /**
   * A rebuilt index has no view, and knows of no changes. The line that the hub last gave this
   * machine stands in.
   *
   * @param view made of the files alone
   * @param arrived whether that line is sure to have reached them
   */
  static SharedLine recover(SharedLine view, SharedLine given, boolean arrived) {
    Map<TagKey, KeyState> keys = new LinkedHashMap<>(view.keys());
    keys.replaceAll(
        (key, ours) -> ours.keptSince() > 0 ? ours : recover(ours, given.get(key), arrived));
    return new SharedLine(keys);
  }

  private static KeyState recover(KeyState ours, KeyState given, boolean arrived) {
    List<Setting> settings = new ArrayList<>();
    for (Setting one : ours.settings()) {
      boolean madeHere =
          arrived
              && !one.ended()
              && one.id() == Setting.FOUND
              && !given.stands(one.value())
              && !(ours.note().isStamped() && given.stamp().isAfter(ours.stamp()));
      settings.add(madeHere ? new Setting(one.value(), WallClock.tick(), one.stamp(), false) : one);
    }
    for (Setting one : given.standing()) {
      // A removal shows that the files had the tag, but not which value.
      boolean replaced =
          ((arrived || one.value() == null) && ours.stamp().isAfter(given.stamp()))
              || ours.settings().stream().anyMatch(end -> end.ended() && end.has(one.value()));
      if (replaced && !ours.stands(one.value())) {
        settings.add(one.endedAt(given.stamp()));
      }
    }
    return ours.resolved(settings);
  }

  private KeyState into(KeyState base, KeyState ours, @Nullable TagChange change) {
    // A tag that was kept through an edit is about another content, so it overrules nothing.
    if (ours.keptSince() > 0) {
      return base.isNone() ? ours : base;
    }
    boolean byPerson = change != null && change.source() != TagChange.Source.SYNC;
    boolean later = byPerson || ours.stamp().isAfter(base.stamp());
    boolean restyled =
        ours.tag() != null && base.tag() != null && !Objects.equals(ours.style(), base.style());
    // Someone who only changed its colour or spelling has said nothing of its value.
    boolean sets = byPerson && !(restyled && ours.values().equals(base.values()));
    List<Setting> settings = new ArrayList<>();
    for (Setting one : base.settings()) {
      boolean ends =
          later
              && !one.ended()
              && (!ours.stands(one.value())
                  || (sets && change != null && one.id() != idOf(change, base)));
      settings.add(ends ? one.endedAt(base.stamp()) : one);
    }
    for (Setting one : ours.standing()) {
      if (sets && change != null) {
        settings.add(new Setting(one.value(), idOf(change, base), one.stamp(), false));
      } else if (!base.stands(one.value())) {
        settings.add(one);
      }
    }
    if (later) {
      settings.addAll(newlyEnded(base, ours, change));
    }
    KeyState next =
        styled(base, ours, change, restyled && later)
            .withStamp(Collections.max(List.of(base.stamp(), ours.stamp())))
            .resolved(settings);
    return next.looksLike(base) && !base.isNone() && !sets
        ? next
        : next.withOrigin(0, machine).stampedOver(base);
  }

  /** What the files are known to have had, and the view has never heard of. */
  private static List<Setting> newlyEnded(
      KeyState base, KeyState ours, @Nullable TagChange change) {
    List<Setting> ended = new ArrayList<>(ours.settings().stream().filter(Setting::ended).toList());
    if (ours.tag() == null && ours.note().isStamped()) {
      ended.add(
          new Setting(
              null,
              change == null && ended.isEmpty() && base.isNone() ? Setting.ANY : Setting.FOUND,
              ours.stamp().minusSeconds(1),
              true));
    }
    ended.removeIf(one -> base.settings().stream().anyMatch(known -> known.has(one.value())));
    return ended;
  }

  private static KeyState styled(
      KeyState base, KeyState ours, @Nullable TagChange change, boolean restyled) {
    Tag tag = ours.tag();
    if (tag == null) {
      return base;
    }
    if (restyled
        || (base.tag() == null && change != null && (tag.color() != null || !base.isNone()))) {
      return base.withStyle(
          tag, Math.max(base.styledAt() + 1, change == null ? 0 : change.madeAt()));
    }
    return base.tag() == null
            || (base.tag().color() == null && tag.color() != null && base.styledAt() == 0)
        ? base.withStyle(tag, base.styledAt())
        : base;
  }

  /** The same however often a change is sent, and never that of one which has ended. */
  private static long idOf(TagChange change, KeyState base) {
    long id = Math.max(1, change.madeAt() / 1000 * 1000 + Math.floorMod(change.seenAt(), 1000));
    Set<Long> taken =
        base.settings().stream()
            .filter(Setting::ended)
            .map(Setting::id)
            .collect(Collectors.toSet());
    while (taken.contains(id)) {
      id++;
    }
    return id;
  }
}
