package dev.tagd.engine;

import static java.util.Objects.requireNonNull;

import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.index.Entry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Finds moves that changed the inode, as one across file systems does, by the content. */
final class ContentMoves {
  private static final int FOLDER_SAMPLE = 32;

  private ContentMoves() {}

  /**
   * Pairs the missing copies of some content with present ones that appeared after them and were
   * never merged. The copies that are left get their tags by the merge.
   */
  static void matchFiles(Transaction transaction, List<Entry> missing, List<Entry> present) {
    Map<String, Deque<Entry>> byName = new HashMap<>();
    Set<Entry> free = new LinkedHashSet<>();
    Set<Long> taken =
        missing.stream().flatMap(old -> old.heir().stream().boxed()).collect(Collectors.toSet());
    present.stream()
        .filter(copy -> !copy.tagging().established() && !taken.contains(copy.id()))
        .forEach(
            copy -> {
              free.add(copy);
              byName.computeIfAbsent(copy.place().name(), name -> new ArrayDeque<>()).add(copy);
            });
    List<Entry> unmatched = new ArrayList<>();
    for (Entry old : missing) {
      // One that was replaced at its path passes its tags on there.
      boolean open = old.heir().isEmpty() && old.replacedIn().isEmpty();
      if (open
          && !match(
              transaction,
              old,
              byName.getOrDefault(old.place().name(), new ArrayDeque<>()),
              free)) {
        unmatched.add(old);
      }
    }
    for (Entry old : unmatched) {
      if (old.holdsPlace() || free.size() == present.size()) {
        match(transaction, old, free, free);
      }
    }
  }

  /** Empty files are all alike, so one must also have the name and mtime that a move keeps. */
  static void matchEmptyFiles(Transaction transaction) {
    for (Entry old : transaction.index().missing().taggedEmptyFiles()) {
      ContentHash hash = old.content().hash();
      if (hash != null) {
        Set<Entry> alike =
            new LinkedHashSet<>(
                transaction.index().entries().alike(hash, old.place().name(), old.stamp().mtime()));
        match(transaction, old, alike, alike);
      }
    }
  }

  /** A missing folder has moved to a newer one that has most of its files, laid out the same. */
  static void matchFolders(Transaction transaction) {
    for (Entry old : transaction.index().missing().taggedFolders()) {
      List<Entry> sample = transaction.index().missing().sampleUnder(old.path(), FOLDER_SAMPLE);
      Map<String, Integer> votes = new TreeMap<>();
      for (Entry file : sample) {
        String tail = "/" + file.path().below(old.path());
        transaction.index().entries().withHash(requireNonNull(file.content().hash())).stream()
            .filter(Entry::isPresent)
            .map(copy -> copy.path().text())
            .filter(path -> path.endsWith(tail))
            .forEach(
                path ->
                    votes.merge(path.substring(0, path.length() - tail.length()), 1, Integer::sum));
      }
      votes.entrySet().stream()
          .filter(vote -> vote.getValue() * 2 > sample.size() && !vote.getKey().isEmpty())
          .map(vote -> transaction.index().entries().at(new FilePath(vote.getKey())))
          .filter(folder -> folder != null && isNewer(folder, old))
          .max(Comparator.comparingLong(folder -> folder.content().since()))
          .ifPresent(folder -> Inheritances.pass(transaction, old, folder));
    }
  }

  private static boolean match(
      Transaction transaction, Entry old, Collection<Entry> candidates, Set<Entry> free) {
    for (Iterator<Entry> next = candidates.iterator(); next.hasNext(); ) {
      Entry copy = next.next();
      if (free.contains(copy) && isNewer(copy, old)) {
        next.remove();
        free.remove(copy);
        Inheritances.pass(transaction, old, copy);
        return true;
      }
    }
    return false;
  }

  private static boolean isNewer(Entry entry, Entry than) {
    return entry.content().since() > than.content().since();
  }
}
