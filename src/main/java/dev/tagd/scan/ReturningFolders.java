package dev.tagd.scan;

import dev.tagd.config.Root;
import dev.tagd.engine.Cause;
import dev.tagd.engine.Inheritances;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.FileStat;
import dev.tagd.identity.ContentMatch;
import dev.tagd.index.Entries;
import dev.tagd.index.Entry;
import dev.tagd.index.Folder;
import java.util.List;

/**
 * Gives a new folder the tags of the one whose place it took, if it plainly has the same things in
 * it. That needs no hashes, so the folder's line is never dropped meanwhile.
 */
final class ReturningFolders {
  private ReturningFolders() {}

  /** Must be called before the folder's content is scanned. {@code names} are all that it has. */
  static void match(Transaction transaction, Root root, Folder folder, List<String> names) {
    Entries entries = transaction.index().entries();
    Entry successor = entries.at(folder.path());
    Entry old =
        successor == null
            ? null
            : entries.holding(successor.place()).stream()
                .filter(
                    entry ->
                        !entry.isPresent()
                            && entry.isFolder()
                            && entry.heir().isEmpty()
                            && entry.owner() == successor.owner()
                            && !entry.own().isEmpty())
                .findAny()
                .orElse(null);
    if (successor == null || old == null) {
      return;
    }
    List<Entry> before =
        entries.holding(folder).stream().filter(entry -> entry.heir().isEmpty()).toList();
    long now =
        names.stream()
            .filter(
                name ->
                    transaction.settings().roots().admits(root, folder.path().child(name), false))
            .count();
    if (ContentMatch.isMostOfEach(
        (double) before.stream().filter(entry -> isBack(entry, successor.stamp().birth())).count(),
        before.size(),
        now)) {
      Inheritances.pass(transaction, old, successor, Cause.MOVE);
    }
  }

  /**
   * An entry from after the new folder's birth may be of that folder, as a scan can overlap the
   * swap.
   */
  private static boolean isBack(Entry entry, long folderBirth) {
    FileStat stat = FileStat.orNull(entry.path(), true);
    return stat != null
        && (folderBirth <= 0 || entry.content().since() < folderBirth / 1000)
        && (stat.stamp().isSameFile(entry.stamp()) || stat.stamp().hasSizeAndTimeOf(entry.stamp()));
  }
}
