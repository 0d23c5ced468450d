package dev.tagd.hub;

import dev.tagd.config.Settings;
import dev.tagd.derive.IndexedContexts;
import dev.tagd.index.Entry;
import dev.tagd.index.Index;
import dev.tagd.index.Outbox;
import dev.tagd.index.TagChange;
import dev.tagd.tag.LineMerge;
import dev.tagd.tag.Orders;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagRecord;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Sums up the own tags of a content's copies on this machine, once they are merged. */
record TagsHere(Index index, Settings settings, IndexedContexts contexts, String machine) {
  private static final int MAX_FORMER = 16;

  SharedLine of(List<Entry> copies, Outbox.Item item) {
    if (item.results().isEmpty() && copies.stream().allMatch(copy -> copy.own().isEmpty())) {
      return SharedLine.EMPTY;
    }
    // A hands-off copy never takes another order, so it has no say in it.
    List<TagKey> order =
        Orders.merge(
            copies.stream()
                .filter(copy -> !contexts.isHandsOff(copy.place().folderPath()))
                .sorted(Comparator.comparingLong(copy -> -copy.tagging().taggedAt()))
                .map(copy -> copy.own().tags().keys())
                .toList());
    Set<TagKey> keys = new LinkedHashSet<>(order);
    copies.forEach(copy -> keys.addAll(copy.own().notedKeys()));
    keys.addAll(item.results().notedKeys());
    keys.removeIf(settings.merging()::isLocal);
    Map<TagKey, KeyState> states = new LinkedHashMap<>();
    keys.forEach(key -> states.put(key, stateOf(key, copies, item)));
    states.values().removeIf(KeyState::isNone);
    return new SharedLine(states, order);
  }

  /** Whether what a copy says of a key dates from before it had this content. */
  static boolean keeps(Entry copy, TagKey key) {
    return copy.tagging().lineage().kept().contains(key) || copy.own().note(key).unshared();
  }

  private KeyState stateOf(TagKey key, List<Entry> copies, Outbox.Item item) {
    List<Entry> speaking =
        copies.stream()
            .filter(
                copy ->
                    !copy.own().rejected().contains(key)
                        && copy.tagging().ledger().missed().stream()
                            .noneMatch(tag -> tag.equals(copy.own().tags().get(key))))
            .toList();
    KeyState state =
        KeyState.of(
            fold(item.results(), speaking.stream().filter(copy -> !keeps(copy, key)), key),
            key,
            machine);
    List<Entry> keepers =
        speaking.stream().filter(copy -> keeps(copy, key) && copy.own().tags().has(key)).toList();
    if (state.isNone() && !keepers.isEmpty()) {
      KeyState kept = KeyState.of(fold(TagRecord.EMPTY, keepers.stream(), key), key, machine);
      long since =
          keepers.stream()
              .mapToLong(copy -> Math.min(copy.content().since(), copy.stamp().ctime() / 1000))
              .min()
              .orElseThrow();
      return kept.withOrigin(Math.max(1, since / 1_000_000), machine);
    }
    if (!state.note().isStamped()) {
      return state;
    }
    TagChange change = item.changes().changes().get(key);
    return state.withFormer(
        Stream.concat(
                Stream.ofNullable(change)
                    .flatMap(one -> one.replaced().stream())
                    .map(Tag::value)
                    .filter(Objects::nonNull),
                speaking.stream()
                    .limit(2)
                    .flatMap(copy -> index.journal().valuesOf(copy.id(), key).stream())
                    .flatMap(Optional::stream))
            .filter(value -> !state.values().contains(value))
            .distinct()
            .limit(MAX_FORMER)
            .toList());
  }

  private static TagRecord fold(TagRecord start, Stream<Entry> copies, TagKey key) {
    TagRecord merged = start;
    for (Entry copy : copies.toList()) {
      merged = LineMerge.ofKey(merged, copy.own(), key);
    }
    return merged;
  }
}
