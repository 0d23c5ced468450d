package dev.tagd.decide;

import dev.tagd.store.Sidecar;
import dev.tagd.tag.Json;
import dev.tagd.tag.TagLine;
import dev.tagd.tag.TagRecord;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What a sidecar that has changed means as a whole. */
public final class SidecarRules {
  private SidecarRules() {}

  /**
   * Whether a sidecar without records is empty, has lost most of its lines, or is another folder's.
   * What it lacks is then a doubt.
   *
   * @param seen the tags on the lines that were last seen, by name
   * @param exists whether a name is in the folder
   */
  public static boolean isReplaced(
      Map<String, TagRecord> seen, Sidecar now, Predicate<String> exists) {
    if (now.hasRecords()) {
      return false;
    }
    long lost =
        seen.keySet().stream()
            .filter(name -> !now.names().contains(name) && exists.test(name))
            .count();
    return lost > 0
        && (2 * lost > seen.size()
            || 2
                    * now.names().stream()
                        .filter(name -> !seen.containsKey(name) && !exists.test(name))
                        .count()
                >= now.names().size());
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
}
