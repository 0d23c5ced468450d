package dev.tagd.scan;

import dev.tagd.engine.OwnTags;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Reasons;
import dev.tagd.index.Entry;
import dev.tagd.index.Folder;
import dev.tagd.index.Problem;
import dev.tagd.store.SidecarFile;
import dev.tagd.store.StoreChanges;
import dev.tagd.tag.Json;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.util.List;
import java.util.StringJoiner;

/** Takes the additions from the losing versions of a sidecar that sync tools leave, once each. */
final class ConflictCopies {
  private ConflictCopies() {}

  /** Returns the stamps of those that have been taken in. The files stay where they are. */
  static String takeIn(Transaction transaction, Folder folder, List<String> names) {
    List<String> before = folder.sidecar().conflictCopies().lines().toList();
    StringJoiner taken = new StringJoiner("\n");
    for (String name : names) {
      if (!SidecarFile.isConflictCopy(name, transaction.settings().roots().sidecarName())) {
        continue;
      }
      FilePath path = folder.path().child(name);
      FileStat stat = FileStat.orNull(path, false);
      // Identified by size and mtime, not by inode. Otherwise a copy of the folder would make it
      // look new, and its old tags would be added again.
      String stamp =
          stat == null
              ? ""
              : stat.stamp().size() + ":" + stat.stamp().mtime() + ":" + Json.quote(name);
      if (stat != null && (before.contains(stamp) || takeIn(transaction, path))) {
        taken.add(stamp);
      }
    }
    return taken.toString();
  }

  private static boolean takeIn(Transaction transaction, FilePath path) {
    SidecarFile copy;
    try {
      copy = SidecarFile.read(path, name -> false);
    } catch (IOException e) {
      transaction.report(path, Problem.Kind.SIDECAR, Reasons.cannot("read", path, e));
      return false;
    }
    transaction.reportOrClear(path, Problem.Kind.SIDECAR, copy.firstError());
    for (String name : copy.content().names()) {
      Entry entry =
          name.contains("/") ? null : transaction.index().entries().at(path.parent().child(name));
      TagRecord line = copy.content().get(name, false);
      if (entry != null && line != null) {
        StoreChanges.Result result =
            StoreChanges.apply(
                entry.own(),
                List.of(StoreChanges.Reading.first(line, StoreChanges.Trust.ADDITIONS)));
        OwnTags.set(transaction, entry, result.own(), transaction.batch().tick(), key -> true);
        OwnTags.keepInJournal(transaction, entry, result.overruled());
        transaction.save(entry);
      }
    }
    return true;
  }
}
