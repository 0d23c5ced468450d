package dev.tagd.identity;

import dev.tagd.fs.FilePath;
import dev.tagd.index.Entry;
import dev.tagd.index.Place;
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
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A move that changed the inode, as one across file systems does, and so shows only in the content.
 *
 * @param old the missing entry
 * @param successor the present one that it has become
 */
public record ContentMatch(Entry old, Entry successor) {
  /**
   * Pairs the missing copies of some content with present ones that appeared after them and were
   * never merged, those of the same name first. Any other copies get the tags by the merge.
   *
   * @param replaced whether a place was another file's until now
   */
  public static List<ContentMatch> ofFiles(
      List<Entry> missing, List<Entry> present, Predicate<Place> replaced) {
    Set<Long> dates = missing.stream().map(old -> old.stamp().mtime()).collect(Collectors.toSet());
    Predicate<Entry> isSave =
        copy ->
            !dates.contains(copy.stamp().mtime())
                && Replacement.hasNewMtime(copy.stamp())
                && replaced.test(copy.place());
    Set<Long> heirs =
        missing.stream().flatMap(old -> old.heir().stream().boxed()).collect(Collectors.toSet());
    Set<Entry> free = new LinkedHashSet<>();
    Map<String, Deque<Entry>> byName = new HashMap<>();
    for (Entry copy : present) {
      // One that had other content before is no file that has moved, nor is a new version of
      // another.
      if (!copy.tagging().established()
          && copy.tagging().lineage().former().isEmpty()
          && !heirs.contains(copy.id())
          && !isSave.test(copy)) {
        free.add(copy);
        byName.computeIfAbsent(copy.place().name(), name -> new ArrayDeque<>()).add(copy);
      }
    }
    List<ContentMatch> matches = new ArrayList<>();
    List<Entry> unmatched = new ArrayList<>();
    for (Entry old : missing) {
      // A file that was replaced at its path passes its tags to its successor there.
      if (old.heir().isEmpty() && old.replacedIn().isEmpty()) {
        take(old, byName.getOrDefault(old.place().name(), new ArrayDeque<>()), free)
            .ifPresentOrElse(matches::add, () -> unmatched.add(old));
      }
    }
    unmatched.sort(Comparator.comparing(old -> !old.holdsPlace()));
    for (Entry old : unmatched) {
      // One that withheld tags had these bytes only by chance, and a later file is more likely its
      // stranger's copy.
      if (old.holdsPlace()
          || (free.size() == present.size()
              && old.own().tags().stream()
                  .noneMatch(tag -> old.own().note(tag.key()).unshared()))) {
        take(old, free, free).ifPresent(matches::add);
      }
    }
    return matches;
  }

  /**
   * Blank files are all alike, so {@code alike} must be those that also have its name and mtime.
   */
  public static Optional<ContentMatch> ofBlankFile(Entry old, List<Entry> alike) {
    return alike.stream()
        .filter(copy -> isNewer(copy, old))
        .findFirst()
        .map(copy -> new ContentMatch(old, copy));
  }

  /**
   * The folders that have most of a missing folder's files, at the same relative paths, and the
   * share of those that each has.
   *
   * @param copies for a sample of its files, the paths of their present copies
   */
  public static Map<FilePath, Double> foldersLike(Entry old, Map<Entry, List<FilePath>> copies) {
    Map<String, Integer> votes = new TreeMap<>();
    copies.forEach(
        (file, paths) -> {
          String tail = "/" + file.path().below(old.path());
          paths.stream()
              .map(FilePath::text)
              .filter(path -> path.endsWith(tail))
              .forEach(
                  path ->
                      votes.merge(
                          path.substring(0, path.length() - tail.length()), 1, Integer::sum));
        });
    return votes.entrySet().stream()
        .filter(vote -> vote.getValue() * 2 > copies.size() && !vote.getKey().isEmpty())
        .collect(
            Collectors.toMap(
                vote -> new FilePath(vote.getKey()),
                vote -> (double) vote.getValue() / copies.size()));
  }

  /**
   * Whether most of each of two folders is in the other, given how many files each has and both
   * have.
   */
  public static boolean isMostOfEach(double common, long first, long second) {
    return common * 2 > Math.max(first, second);
  }

  /**
   * Of the entries of {@link #foldersLike}, the newest, if it appeared after the missing folder and
   * has its owner.
   */
  public static Optional<ContentMatch> ofFolder(Entry old, List<Entry> alike) {
    return alike.stream()
        .filter(
            folder ->
                isNewer(folder, old)
                    && !folder.tagging().established()
                    && folder.owner() == old.owner())
        .max(Comparator.comparingLong(folder -> folder.content().since()))
        .map(folder -> new ContentMatch(old, folder));
  }

  /** Takes the first of the candidates that is free and newer out of both collections. */
  private static Optional<ContentMatch> take(
      Entry old, Collection<Entry> candidates, Set<Entry> free) {
    for (Iterator<Entry> next = candidates.iterator(); next.hasNext(); ) {
      Entry copy = next.next();
      if (free.contains(copy) && isNewer(copy, old)) {
        next.remove();
        free.remove(copy);
        return Optional.of(new ContentMatch(old, copy));
      }
    }
    return Optional.empty();
  }

  private static boolean isNewer(Entry entry, Entry than) {
    return entry.content().since() > than.content().since();
  }
}
