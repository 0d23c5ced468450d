package dev.tagd.engine;

import static java.util.Objects.requireNonNull;

import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.identity.ContentMatch;
import dev.tagd.index.Entry;
import dev.tagd.index.Index;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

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
    for (Entry old : index.missing().taggedFolders()) {
      Map<Entry, List<FilePath>> copies = new HashMap<>();
      for (Entry file : index.missing().sampleUnder(old, FOLDER_SAMPLE)) {
        copies.put(
            file,
            index.entries().withHash(requireNonNull(file.content().hash())).stream()
                .filter(Entry::isPresent)
                .map(Entry::path)
                .toList());
      }
      List<Entry> alike =
          ContentMatch.foldersLike(old, copies).entrySet().stream()
              .filter(
                  like -> {
                    long files = index.missing().countUnder(old);
                    return ContentMatch.isMostOfEach(
                        like.getValue() * files,
                        files,
                        index.entries().countFilesUnder(like.getKey()));
                  })
              .map(like -> index.entries().at(like.getKey()))
              .filter(Objects::nonNull)
              .toList();
      ContentMatch.ofFolder(old, alike).ifPresent(match -> apply(transaction, match));
    }
  }

  private static void apply(Transaction transaction, ContentMatch match) {
    Inheritances.pass(transaction, match.old(), match.successor(), Cause.MOVE);
  }
}
