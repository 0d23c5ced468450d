package dev.tagd.store;

import dev.tagd.tag.Json;
import dev.tagd.tag.TagLine;
import dev.tagd.tag.TagRecord;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a sidecar came to differ from the one that was last seen. Only an edit removes what it lacks.
 */
public enum SidecarChange {
  EDITED,
  /**
   * A sync tool put another version in its place, and kept the one that lost. Or it had vanished.
   */
  CONFLICTED,
  /** It came back with its whole folder. */
  RESTORED,
  /** It is an earlier or parallel version. */
  OLDER,
  /** It is empty, breaks off, or is another folder's. */
  REPLACED;

  /** What became of the file that a line was about. */
  public enum Fate {
    UNTOUCHED,
    WRITTEN,
    GONE
  }

  /**
   * Tells an edit from another version by the text alone.
   *
   * @param seen the lines that were last seen, by name
   */
  public static SidecarChange between(
      Map<String, TagRecord> seen, Sidecar now, Function<String, Fate> fate) {
    List<String> shared = seen.keySet().stream().filter(now.names()::contains).toList();
    if (!seen.isEmpty() && (shared.isEmpty() || brokenLine(seen, now).isPresent())) {
      return REPLACED;
    }
    // As after cp -r of one folder into another, where a few names occur in both.
    if (now.names().size() > shared.size()
        && shared.size() < seen.size()
        && shared.stream().allMatch(name -> fate.apply(name) == Fate.WRITTEN)
        && seen.keySet().stream()
            .anyMatch(name -> !now.names().contains(name) && fate.apply(name) == Fate.UNTOUCHED)) {
      return REPLACED;
    }
    return seen.entrySet().stream()
            .anyMatch(
                line ->
                    lacksStamp(line.getValue(), now.get(line.getKey(), true))
                        && fate.apply(line.getKey()) != Fate.GONE)
        ? OLDER
        : EDITED;
  }

  /**
   * The name of the line in which the text breaks off. That is a last line without an ending, which
   * is the start of one that was seen, and stops within a word or is followed by none of the lines
   * that it was.
   */
  public static Optional<String> brokenLine(Map<String, TagRecord> seen, Sidecar now) {
    String rest = now.unendedLine().orElse("");
    if (rest.isBlank()) {
      return Optional.empty();
    }
    boolean linesWent = !now.names().containsAll(seen.keySet());
    return seen.entrySet().stream()
        .filter(
            line ->
                Stream.of(line.getKey(), Json.quote(line.getKey()))
                    .map(name -> name + " " + TagLine.format(line.getValue()))
                    .anyMatch(
                        whole ->
                            whole.length() > rest.length()
                                && whole.startsWith(rest)
                                && (linesWent || whole.charAt(rest.length()) != ' ')))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  private static boolean lacksStamp(TagRecord seen, @Nullable TagRecord now) {
    return now != null
        && seen.notes().entrySet().stream()
            .anyMatch(note -> note.getValue().isNewerThan(now.note(note.getKey())));
  }
}
