package dev.tagd.engine;

import static java.util.Objects.requireNonNull;

import dev.tagd.config.MergeOptions;
import dev.tagd.derive.RuleResult;
import dev.tagd.index.Entry;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Works out the tags with the origin {@code copy}. */
public final class CopyTags {
  private CopyTags() {}

  /**
   * Shows each of some present copies the tags that rules give to the others' names. A hands-off
   * copy, to which no merge writes, is also shown their own tags. A tag whose values differ is left
   * out.
   */
  public static void share(Transaction transaction, List<Entry> copies) {
    MergeOptions options = transaction.settings().merging();
    Map<Entry, RuleResult> named = new HashMap<>();
    List<Tag> ofNames = new ArrayList<>();
    for (Entry copy : options.shareInferred() && copies.size() > 1 ? copies : List.<Entry>of()) {
      RuleResult ofName = transaction.deriver().ofName(copy);
      named.put(copy, ofName);
      ofName.tags().filter(tag -> !copy.own().rejected().contains(tag.key())).forEach(ofNames::add);
    }
    TagList shared = agreed(ofNames, options);
    List<Tag> fromHub = fromHub(transaction, copies);
    boolean showsOwn =
        !fromHub.isEmpty()
            || (copies.size() > 1
                && copies.stream().anyMatch(copy -> !copy.own().isEmpty())
                && copies.stream().anyMatch(transaction::isHandsOff));
    TagList own =
        showsOwn
            ? agreed(
                Stream.concat(ownTags(copies, false).stream(), fromHub.stream()).toList(), options)
            : TagList.EMPTY;
    List<Entry> withholding =
        showsOwn
            ? copies.stream().filter(copy -> !ownTags(List.of(copy), true).isEmpty()).toList()
            : List.of();
    for (Entry copy : copies) {
      TagList shown = shared;
      if (showsOwn && transaction.isHandsOff(copy)) {
        List<Entry> older =
            copy.hadContentBefore()
                ? List.of()
                : withholding.stream()
                    .filter(other -> other.content().since() < copy.content().since())
                    .toList();
        shown = own.plus(agreed(ownTags(older, true), options)).plus(shared);
      }
      if (copy.setShared(shown)) {
        copy.setEffective(transaction.deriver().deriveWith(copy, named.get(copy)));
        transaction.saveDerived(copy);
      }
      transaction.wantActionCheck(copy);
    }
  }

  /** The own tags that are not outdated, and are either unshared or not. */
  private static List<Tag> ownTags(List<Entry> copies, boolean unshared) {
    return copies.stream()
        .flatMap(
            copy ->
                copy.own().tags().stream()
                    .filter(
                        tag ->
                            copy.own().note(tag.key()).unshared() == unshared
                                && !copy.tagging().ledger().missed().contains(tag)))
        .toList();
  }

  /** The tags on other machines, if a copy here cannot be given them. */
  private static List<Tag> fromHub(Transaction transaction, List<Entry> copies) {
    return transaction.index().outbox().isOn() && copies.stream().anyMatch(transaction::isHandsOff)
        ? transaction.index().shared().get(requireNonNull(copies.get(0).content().hash())).stream()
            .flatMap(seen -> seen.tags().stream())
            .toList()
        : List.of();
  }

  private static TagList agreed(List<Tag> tags, MergeOptions options) {
    if (tags.isEmpty()) {
      return TagList.EMPTY;
    }
    Map<TagKey, Tag> agreed = new TreeMap<>();
    Set<TagKey> disputed = new HashSet<>();
    for (Tag tag : tags) {
      Tag earlier = agreed.putIfAbsent(tag.key(), tag);
      if (options.isLocal(tag.key())
          || (earlier != null && !Objects.equals(earlier.value(), tag.value()))) {
        disputed.add(tag.key());
      }
    }
    agreed.keySet().removeAll(disputed);
    return TagList.of(agreed.values());
  }
}
