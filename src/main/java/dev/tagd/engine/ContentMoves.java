package dev.tagd.engine;

import static java.util.Objects.requireNonNull;

import dev.tagd.config.Roots;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Folders;
import dev.tagd.identity.ContentMatch;
import dev.tagd.index.Entry;
import dev.tagd.index.Index;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Fetches what {@link ContentMatch} decides on, and passes the tags on as it says. */
final class ContentMoves {
  private static final int FOLDER_SAMPLE = 32;

  private ContentMoves() {}

  static void matchFiles(Transaction transaction, List<Entry> missing, List<Entry> present) {
    ContentMatch.ofFiles(missing, present, transaction.index().missing()::isReplaced)
        .forEach(match -> apply(transaction, match));
  }

  static void matchBlankFiles(Transaction transaction) {
    Index index = transaction.index();
    for (Entry old : index.missing().taggedBlankFiles()) {
      ContentHash hash = old.content().hash();
      if (hash != null) {
        ContentMatch.ofBlankFile(
                old, index.entries().alike(hash, old.place().name(), old.stamp().mtime()))
            .ifPresent(match -> apply(transaction, match));
      }
    }
  }

  static void matchFolders(Transaction transaction) {
    Index index = transaction.index();
    Set<FilePath> larger = new HashSet<>();
    for (Entry old : index.missing().taggedFolders()) {
      List<Entry> alike = new ArrayList<>();
      ContentMatch.foldersLike(old, copiesOfSample(index, old))
          .forEach(
              (path, share) -> {
                long before = index.missing().countUnder(old);
                long now = index.entries().countFilesUnder(path);
                // A scan that is under way may not have reached all of the folder.
                if (ContentMatch.isMostOfEach(share * before, before, now)) {
                  now =
                      Math.max(now, countOnDisk(transaction.settings().roots(), path, 2 * before));
                }
                if (ContentMatch.isMostOfEach(share * before, before, now)) {
                  Optional.ofNullable(index.entries().at(path)).ifPresent(alike::add);
                } else if (!ContentMatch.isMostOfEach((double) before, before, now)) {
                  larger.add(path);
                }
              });
      ContentMatch.ofFolder(old, alike).ifPresent(match -> apply(transaction, match));
    }
    // These are folders in their own right, and stay so even if they shrink to the old one's files.
    for (FilePath path : larger) {
      Entry folder = index.entries().at(path);
      if (folder != null) {
        folder.setTagging(folder.tagging().withLedger(folder.tagging().ledger(), true));
        index.entries().save(folder);
      }
    }
  }

  private static Map<Entry, List<FilePath>> copiesOfSample(Index index, Entry folder) {
    Map<Entry, List<FilePath>> copies = new HashMap<>();
    for (Entry file : index.missing().sampleUnder(folder, FOLDER_SAMPLE)) {
      copies.put(
          file,
          index.entries().withHash(requireNonNull(file.content().hash())).stream()
              .filter(Entry::isPresent)
              .map(Entry::path)
              .toList());
    }
    return copies;
  }

  /**
   * How many files that are not empty a tree has, as far as it can be read. The count stops at a
   * limit.
   */
  private static long countOnDisk(Roots roots, FilePath top, long limit) {
    long files = 0;
    Deque<FilePath> open = new ArrayDeque<>(List.of(top));
    while (!open.isEmpty() && files < limit) {
      FilePath folder = open.remove();
      for (String name : Folders.listOrNone(folder)) {
        FileStat stat = FileStat.orNull(folder.child(name), false);
        if (stat == null
            || !roots.admits(roots.optionsOf(folder), folder.child(name), stat.isFolder())) {
          continue;
        }
        if (stat.isFolder()) {
          open.add(folder.child(name));
        } else if (stat.isFile() && stat.stamp().size() > 0) {
          files++;
        }
      }
    }
    return files;
  }

  private static void apply(Transaction transaction, ContentMatch match) {
    Inheritances.pass(transaction, match.old(), match.successor(), Cause.MOVE);
  }
}
