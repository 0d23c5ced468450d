package dev.tagd.index;

import dev.tagd.tag.TagRecord;
import java.util.Map;
import java.util.TreeMap;

/**
 * An entry's own tags, with the state that keeps them in step with its stores and its copies.
 *
 * @param own what its stores should hold
 * @param seen what was last seen in each attribute store, by id; an empty one is left out
 * @param established whether it was ever merged with the copies of its present content; of a
 *     folder, whether it was found to be no earlier one
 */
public record Tagging(
    TagRecord own,
    Map<String, TagRecord> seen,
    Ledger ledger,
    long taggedAt,
    boolean established,
    Lineage lineage) {
  public static final Tagging EMPTY =
      new Tagging(TagRecord.EMPTY, Map.of(), Ledger.EMPTY, 0, false, Lineage.NONE);

  public TagRecord seenIn(String store) {
    return seen.getOrDefault(store, TagRecord.EMPTY);
  }

  public Tagging withOwn(TagRecord newOwn, long time) {
    return new Tagging(newOwn, seen, ledger, time, established, lineage);
  }

  public Tagging withSeen(Map<String, TagRecord> records) {
    Map<String, TagRecord> all = new TreeMap<>(seen);
    all.putAll(records);
    all.values().removeIf(TagRecord::isEmpty);
    return new Tagging(own, all, ledger, taggedAt, established, lineage);
  }

  public Tagging withLedger(Ledger newLedger, boolean nowEstablished) {
    return new Tagging(own, seen, newLedger, taggedAt, nowEstablished, lineage);
  }

  public Tagging withLineage(Lineage newLineage) {
    return new Tagging(own, seen, ledger, taggedAt, established, newLineage);
  }

  /** Whether a merge has nothing to learn from this entry. */
  public boolean isBlank() {
    return own.isEmpty() && ledger.equals(Ledger.EMPTY);
  }
}
