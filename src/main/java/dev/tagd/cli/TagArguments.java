package dev.tagd.cli;

import dev.tagd.app.TagWords;
import dev.tagd.config.ConfigException;
import dev.tagd.fs.FilePath;
import dev.tagd.index.Journal;
import dev.tagd.tag.Json;
import dev.tagd.tag.Quotes;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TypedTags;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.ListIterator;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files and the tags that {@code tag} and {@code untag} are given. */
final class TagArguments {
  @Parameters(
      arity = "1..*",
      paramLabel = "WORD",
      description =
          "Files and folders, and then tags; -- between them settles any doubt. - reads paths from standard input, one a line or ended by NULs.")
  List<String> words;

  @Option(
      names = "--tags",
      paramLabel = "'TAG...'",
      description = "The tags, as on a sidecar's line. All other words are then paths.")
  List<String> lines = new ArrayList<>();

  @Option(names = "-0", description = "Paths on standard input end with a NUL.")
  boolean zero;

  /** The paths as they were typed, and the tags. */
  record Split(List<String> paths, List<TagWords.Word> tags) {}

  /**
   * {@code signs} says whether a - before a tag is a sign even after {@code --}, and no part of its
   * name.
   */
  Split split(Session session, boolean signs) {
    if (!lines.isEmpty()) {
      return new Split(
          words,
          checked(
              lines.stream()
                  .flatMap(
                      line ->
                          Arguments.parse("--tags", line, text -> parseLine(session, text))
                              .stream())
                  .toList()));
    }
    List<String> args = session.request().args();
    int verbatim =
        args.contains("--") ? words.size() - (args.size() - args.indexOf("--") - 1) : words.size();
    int count = new PathWords(session, words, verbatim).count();
    List<TagWords.Word> tags = new ArrayList<>();
    for (ListIterator<String> next = words.listIterator(count); next.hasNext(); ) {
      boolean asItIs = next.nextIndex() >= verbatim;
      String word = asItIs ? next.next() : nextTyped(session, next);
      if (!word.isEmpty() || asItIs) {
        boolean signed = word.startsWith("-") && (signs || !asItIs);
        tags.add(
            new TagWords.Word(
                Arguments.parse("tag", word.substring(signed ? 1 : 0), Tag::parse), signed));
      }
    }
    return new Split(words.subList(0, count), checked(tags));
  }

  List<FilePath> paths(Session session, List<String> typed) throws IOException {
    return Arguments.pathsOrInput(session, typed, zero);
  }

  /** Says so if a removal changed nothing, as that is mostly a slip. */
  static void warnOfIdleRemovals(
      Session session, List<TagWords.Word> tags, List<Journal.Change> changes, String kind) {
    for (TagWords.Word word : tags) {
      if (word.removes()
          && session.outcome().exitCode() == 0
          && changes.stream().noneMatch(change -> change.key().equals(word.tag().key()))) {
        session.console().warn("there was no " + kind + word.tag().display() + " to remove");
      }
    }
  }

  /** Reads tags as on a line, where a leading - removes. */
  static List<TagWords.Word> parseLine(Session session, String line) {
    List<TagWords.Word> tags = new ArrayList<>();
    // Made a word of its own, a sign cannot hide the quote after it.
    TypedTags typed =
        TypedTags.parse(line.replaceAll("(^|\\s)-(?=[\"'“‘])", "$1- "), 0, "-"::equals);
    typed
        .doubt(word -> word.startsWith("-"))
        .ifPresent(doubt -> session.console().warn(doubt.reason()));
    boolean signed = false;
    for (TypedTags.Word word : typed.words()) {
      boolean sign = word.text().startsWith("-");
      if (!word.text().equals("-")) {
        tags.add(
            new TagWords.Word(
                sign ? word.tag().withName(word.tag().name().substring(1)) : word.tag(),
                sign || signed));
      }
      signed = word.text().equals("-");
    }
    return tags;
  }

  private static List<TagWords.Word> checked(List<TagWords.Word> tags) {
    if (tags.isEmpty()) {
      throw new ConfigException(
          "no tag is given; tags go after the paths, as in tagd tag a.jpg holiday");
    }
    tags.forEach(word -> requireOrdinary(word.tag()));
    return tags;
  }

  static Tag requireOrdinary(Tag tag) {
    if (tag.key().isBookkeeping()) {
      throw new ConfigException(
          "tags that start with tagd. are kept for bookkeeping; choose another name");
    }
    return tag;
  }

  /**
   * The next tag, which the shell may have cut into several words. Empty for a word that is none.
   */
  private String nextTyped(Session session, ListIterator<String> next) {
    String word = next.next();
    if (word.startsWith("-") || word.isBlank()) {
      return word.isEmpty() ? " " : word;
    }
    if (word.equals("#")) {
      throw new ConfigException(
          "a comment cannot follow the tags; for a tag called #, put -- before it");
    }
    String following = next.hasNext() ? words.get(next.nextIndex()) : "-";
    if (following.equals("=") && next.nextIndex() + 1 < words.size()) {
      word += next.next() + next.next();
    } else if (word.matches("(?s)[^=]+:")
        && !following.startsWith("-")
        && !following.contains("=")) {
      word = word.substring(0, word.length() - 1) + "=" + next.next();
    }
    int equals = word.indexOf('=') + 1;
    String quoted = unquoted(word, equals, next);
    if (quoted != null) {
      return equals == 0 ? quoted : word.substring(0, equals) + Json.quote(quoted);
    }
    // Only before another word is a comma at the end of a value a separator for certain.
    String plain = equals == 0 || next.hasNext() ? word.replaceFirst("[,;]+$", "") : word;
    if (plain.matches("\\+\\p{L}.*")) {
      session.console().warn("the + is part of the name " + plain + "; a tag needs none");
    }
    if (equals == 0) {
      TypedTags.doubtAbout(plain)
          .or(
              () ->
                  Optional.of(Json.quote(plain) + " is a tag without a value; a value goes after =")
                      .filter(any -> plain.contains(": ")))
          .ifPresent(session.console()::warn);
    }
    return plain;
  }

  /** The text between typographic quotes, which the shell does not know. Null if there are none. */
  private @Nullable String unquoted(String word, int start, ListIterator<String> next) {
    if (!Quotes.opens(word, start) || word.charAt(start) == '\'') {
      return null;
    }
    String joined = word;
    for (int end = next.nextIndex(); ; end++) {
      Json.Parsed quoted = Quotes.read(joined, start);
      if (quoted != null && joined.substring(quoted.end()).matches("[,;]?")) {
        while (next.nextIndex() < end) {
          next.next();
        }
        return (String) quoted.value();
      }
      if (end == words.size()) {
        return null;
      }
      joined += " " + words.get(end);
    }
  }
}
