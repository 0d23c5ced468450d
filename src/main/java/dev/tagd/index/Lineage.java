package dev.tagd.index;

import dev.tagd.fs.ContentHash;
import dev.tagd.tag.Json;
import dev.tagd.tag.TagKey;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What contents a file had before, and how it came by its tags. The merge needs this to tell a
 * file's copies from files that merely have the same bytes for now.
 *
 * @param former the starts of the hashes of some earlier contents, the latest first
 * @param kept the keys that it, or the copy that it has them from, kept while its content changed
 * @param received the keys that it has only because a copy has them
 * @param provisional those of them that came from an unrelated file, and last only as long as this
 *     content
 */
public record Lineage(
    List<String> former, Set<TagKey> kept, Set<TagKey> received, Set<TagKey> provisional) {
  public static final Lineage NONE = new Lineage(List.of(), Set.of(), Set.of(), Set.of());

  /** Enough for a few backups that are each some versions behind. */
  private static final int MAX_FORMER = 6;

  private static final int HASH_DIGITS = 16;

  /** Marks a former content that had copies. Only the latest is remembered without. */
  private static final String HAD_COPIES = "+";

  public boolean isEmpty() {
    return former.isEmpty() && kept.isEmpty() && received.isEmpty() && provisional.isEmpty();
  }

  /** The lineage once the file has left a content that was not blank. */
  public Lineage leaving(ContentHash hash, boolean hadCopies) {
    String start = start(hash);
    return new Lineage(
        Stream.concat(
                Stream.of(hadCopies ? start + HAD_COPIES : start),
                former.stream().filter(old -> old.endsWith(HAD_COPIES) && !old.startsWith(start)))
            .limit(MAX_FORMER)
            .toList(),
        kept,
        received,
        provisional);
  }

  /**
   * The lineage of a file that was overwritten with something else. Its earlier copies are no kin
   * of what it becomes.
   */
  public Lineage brokenOff() {
    return new Lineage(
        former.stream().limit(1).map(last -> last.substring(0, HASH_DIGITS)).toList(),
        kept,
        received,
        provisional);
  }

  public boolean had(ContentHash hash) {
    return former.stream().anyMatch(old -> old.startsWith(start(hash)));
  }

  /** Whether the two files once had the same content. */
  public boolean isRelatedTo(Lineage other) {
    return former.stream()
        .anyMatch(
            one ->
                other.former.stream().anyMatch(two -> one.regionMatches(0, two, 0, HASH_DIGITS)));
  }

  public Lineage keeping(Collection<TagKey> keys) {
    return keys.isEmpty() ? this : new Lineage(former, plus(kept, keys), received, provisional);
  }

  public Lineage receiving(TagKey key, boolean forNow) {
    return new Lineage(
        former,
        kept,
        plus(received, Set.of(key)),
        forNow ? plus(provisional, Set.of(key)) : provisional);
  }

  /** The lineage once a key is about the present content. */
  public Lineage notKeeping(TagKey key) {
    return kept.contains(key)
        ? new Lineage(former, select(kept, Predicate.not(key::equals)), received, provisional)
        : this;
  }

  /** Forgets how the file came by all keys but some. */
  public Lineage only(Predicate<TagKey> keys) {
    return isEmpty()
        ? this
        : new Lineage(
            former, select(kept, keys), select(received, keys), select(provisional, keys));
  }

  String format() {
    return Json.write(List.of(former, texts(kept), texts(received), texts(provisional)));
  }

  static Lineage parse(String json) {
    List<?> parts = (List<?>) Json.parse(json);
    return new Lineage(
        ((List<?>) parts.get(0)).stream().map(String.class::cast).toList(),
        keys(parts.get(1)),
        keys(parts.get(2)),
        keys(parts.get(3)));
  }

  private static List<String> texts(Set<TagKey> keys) {
    List<String> texts = new ArrayList<>(keys.size());
    keys.forEach(key -> texts.add(key.text()));
    return texts;
  }

  private static Set<TagKey> keys(Object texts) {
    Set<TagKey> keys = new HashSet<>();
    ((List<?>) texts).forEach(text -> keys.add(new TagKey((String) text)));
    return keys;
  }

  private static Set<TagKey> plus(Set<TagKey> keys, Collection<TagKey> more) {
    Set<TagKey> all = new HashSet<>(keys);
    all.addAll(more);
    return all;
  }

  private static Set<TagKey> select(Set<TagKey> keys, Predicate<TagKey> keep) {
    return keys.stream().filter(keep).collect(Collectors.toSet());
  }

  private static String start(ContentHash hash) {
    return HexFormat.of().formatHex(hash.toBytes(), 0, HASH_DIGITS / 2);
  }
}
