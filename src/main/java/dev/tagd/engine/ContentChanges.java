package dev.tagd.engine;

import dev.tagd.fs.ContentHash;
import dev.tagd.index.Entry;
import dev.tagd.index.Lineage;
import dev.tagd.tag.TagKey;
import java.util.Collection;

/** Records in a file's lineage that its content has changed. */
public final class ContentChanges {
  private ContentChanges() {}

  /**
   * The lineage of a file once it has left a content.
   *
   * @param former the entry as it was with that content
   * @param kept the keys that it takes along
   */
  public static Lineage lineageAfter(
      Transaction transaction, Entry former, Collection<TagKey> kept) {
    Lineage lineage = former.tagging().lineage().keeping(kept);
    ContentHash hash = former.content().hash();
    return hash == null || hash.isOfNothing() || former.isBlank()
        ? lineage
        : lineage.leaving(hash, transaction.index().entries().isPresentElsewhere(hash, former));
  }
}
