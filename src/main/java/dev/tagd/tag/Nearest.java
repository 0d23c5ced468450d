package dev.tagd.tag;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the word that someone most likely meant. */
public final class Nearest {
  private Nearest() {}

  /** The candidate with the fewest edits from the word; empty if there are no candidates. */
  public static Optional<String> to(String word, Collection<String> candidates) {
    return candidates.stream()
        .min(
            Comparator.comparingInt((String c) -> distance(word, c))
                .thenComparing(Comparator.naturalOrder()));
  }

  /** As {@link #to}, but only a candidate that could be a slip of the fingers. */
  public static Optional<String> likely(String word, Collection<String> candidates) {
    return to(word, candidates)
        .filter(candidate -> distance(word, candidate) <= Math.max(2, word.length() / 2));
  }

  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
