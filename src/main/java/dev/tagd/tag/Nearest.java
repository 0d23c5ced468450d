package dev.tagd.tag;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Finds the word that someone most likely meant. */
public final class Nearest {
  private static final int MAX_SLIPS = 3;
  private static final int LONGEST = 200;

  private Nearest() {}

  /** The end of a message that offers a candidate; empty if none could be a slip of the fingers. */
  public static String suggestion(
      String word, Collection<String> candidates, UnaryOperator<String> shown) {
    return to(word, candidates)
        .map(candidate -> "; did you mean " + shown.apply(candidate) + "?")
        .orElse("");
  }

  /**
   * A candidate that is about one slip in four letters away, or else the only one that starts with
   * the word.
   */
  public static Optional<String> to(String word, Collection<String> candidates) {
    List<String> longer =
        candidates.stream()
            .filter(candidate -> word.length() >= 3 && candidate.startsWith(word))
            .toList();
    return candidates.stream()
        .filter(candidate -> isSlip(word, candidate))
        .min(
            Comparator.comparingInt((String candidate) -> distance(word, candidate))
                .thenComparing(Comparator.naturalOrder()))
        .or(() -> longer.stream().filter(any -> longer.size() == 1).findAny());
  }

  private static boolean isSlip(String word, String candidate) {
    int length = Math.max(word.length(), candidate.length());
    int allowed = Math.min(MAX_SLIPS, (length + 1) / 4);
    return length <= LONGEST
        && Math.abs(word.length() - candidate.length()) <= allowed
        && distance(word, candidate) <= allowed;
  }

  /** Two letters in the wrong order count as one slip. */
  private static int distance(String a, String b) {
    int[][] slips = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        slips[i][j] =
            i == 0 || j == 0
                ? i + j
                : Math.min(
                    slips[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1),
                    Math.min(slips[i - 1][j], slips[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          slips[i][j] = Math.min(slips[i][j], slips[i - 2][j - 2] + 1);
        }
      }
    }
    return slips[a.length()][b.length()];
  }
}
