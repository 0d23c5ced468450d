package dev.tagd.scan;

import dev.tagd.fs.ContentHash;
import dev.tagd.index.Content;
import dev.tagd.index.Entry;
import dev.tagd.index.Problem;
import dev.tagd.tag.TagList;
import java.util.Optional;

/** Enters hashes in the index. */
final class Hashes {
  private Hashes() {}

  /**
   * Gives an entry its hash. With other content than before, it is a stranger to its new copies.
   */
  static void set(Update update, Entry entry, ContentHash hash) {
    Content before = entry.content();
    boolean same = hash.equals(before.hash());
    if (before.hash() != null && !same) {
      update.groups().touch(before.hash());
      entry.setTagging(
          entry
              .tagging()
              .withLedger(
                  entry
                      .tagging()
                      .ledger()
                      .keeping((key, change) -> change.seenAt() > before.changedAt()),
                  false));
      if (entry.setShared(TagList.EMPTY)) {
        entry.setEffective(update.deriver().derive(entry));
      }
    }
    boolean rotten =
        before.state() == Content.State.VERIFYING
            && before.hash() != null
            && before.hash().algorithm() == hash.algorithm()
            && !same;
    update.reportOrClear(
        entry.path(),
        Problem.Kind.CORRUPTION,
        rotten
            ? Optional.of(
                entry.path()
                    + ": the content changed under an unchanged mtime; it was "
                    + before.hash())
            : Optional.empty());
    update.index().problems().clear(entry.path(), Problem.Kind.HASH);
    entry.setContent(
        new Content(
            hash,
            Content.State.CURRENT,
            same ? before.since() : before.changedAt(),
            before.changedAt()));
    update.groups().join(entry, hash);
  }

  /** Takes the hash from another name of the same file, if that has it. */
  static void takeFromLink(Update update, Entry entry) {
    ContentHash hash = update.index().hashCache().get(entry.stamp(), update.settings().hash());
    if (hash != null) {
      set(update, entry, hash);
    }
  }

  /** Gives the hash to the other names of the same file that wait for it. */
  static void giveToLinks(Update update, Entry entry, ContentHash hash) {
    for (Entry link : update.index().entries().withInode(entry.stamp().inode())) {
      if (link.content().isWanted() && link.stamp().equals(entry.stamp())) {
        set(update, link, hash);
        update.saveDerived(link);
      }
    }
  }
}
