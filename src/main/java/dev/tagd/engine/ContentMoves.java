package dev.tagd.engine;

import static java.util.Objects.requireNonNull;

import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.identity.ContentMatch;
import dev.tagd.index.Entry;
import dev.tagd.index.Index;
import java.util.ArrayList;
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
    ContentMatch.ofFiles(missing, present).forEach(match -> apply(transaction, match));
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

  private static void apply(Transaction transaction, ContentMatch match) {
    Inheritances.pass(transaction, match.old(), match.successor(), Cause.MOVE);
  }
}
