package dev.tagd.merge;

import dev.tagd.fs.FilePath;
import dev.tagd.index.Entry;
import dev.tagd.index.Ledger;
import dev.tagd.index.TagChange;
import dev.tagd.index.Tagging;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagRecord;
import org.jspecify.annotations.Nullable;

/**
 * One of several files with the same content, as the merge sees it.
 *
 * @param present false for a deleted file that is remembered
 * @param established whether it was ever merged with these copies
 * @param since the tick at which it was first seen with this content
 */
record Copy(
    FilePath path,
    boolean present,
    boolean established,
    long since,
    long taggedAt,
    TagRecord own,
    Ledger ledger) {

  static Copy of(Entry entry) {
    Tagging tagging = entry.tagging();
    return new Copy(
        entry.path(),
        entry.isPresent(),
        tagging.established(),
        entry.content().since(),
        tagging.taggedAt(),
        entry.own(),
        tagging.ledger());
  }

  /**
   * The change to a key since the last merge. Null if there is none, or if it was made before the
   * file had this content.
   */
  @Nullable TagChange change(TagKey key) {
    TagChange change = ledger.changes().get(key);
    return change != null && change.seenAt() > since ? change : null;
  }
}
