package dev.tagd.tag;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tags as people type them. Besides the syntax of {@link TagLine}, that is with commas between
 * them, as {@code key: value}, in other quotes, and before a comment.
 *
 * @param rest the spaces and the comment after the last word
 */
public record TypedTags(List<Word> words, String rest) {
  private static final String SEPARATORS = ",;";
  private static final Pattern COMMA_LIST = Pattern.compile("(?<![0-9]),|,(?![0-9])");

  /**
   * One tag as it stands on the line. Styles are not applied to it.
   *
   * @param gap what stands between it and the word before
   */
  public record Word(Tag tag, String gap, String text, int column) {
    /**
     * Whether it reads like {@code a,b}. Earlier versions wrote such names, so it stays one tag.
     */
    boolean looksLikeList() {
      return tag.name().indexOf(',') >= 0
          && text.startsWith(tag.name())
          && COMMA_LIST.matcher(tag.name()).find();
    }
  }

  /**
   * Reads from an offset to the end, or throws {@link SyntaxException}.
   *
   * @param isTag tells the words that are known as tags just as they stand, such as {@code note:}
   */
  public static TypedTags parse(String text, int start, Predicate<String> isTag) {
    return new Reader(text, start, isTag).all();
  }

  /** Whether a name, if it stood bare on a line, might be read as something else. */
  static boolean misreads(String name) {
    return name.equals("#")
        || name.equals("-")
        || name.endsWith(",")
        || name.endsWith(";")
        || name.endsWith(":")
        || Quotes.opens(name, 0);
  }

  /** What to tell a person whose word may be meant as several tags. */
  public static Optional<String> doubtAbout(String name) {
    return COMMA_LIST.matcher(name).find()
        ? Optional.of(Json.quote(name) + " is one tag; put spaces between tags")
        : Optional.empty();
  }

  public TagRecord record() {
    TagLine.Builder line = new TagLine.Builder();
    words.forEach(word -> line.add(word.tag(), word.column()));
    return line.build();
  }

  /** The first word that was read in a way that may not be meant. */
  public Optional<SyntaxException> doubt(Predicate<String> isTag) {
    TagValue before = null;
    for (Word word : words) {
      String name = word.tag().name();
      boolean time =
          before != null
              && before.kind() == TagValue.Kind.DATE
              && word.text().matches("\\d\\d?:\\d\\d.*");
      Optional<String> reason =
          word.looksLikeList()
              ? doubtAbout(name).map(list -> list + ", or quotes around this one")
              : time
                  ? Optional.of(
                      Json.quote(name) + " is a tag of its own; a T joins a time to its date")
                  : word.text().startsWith("-")
                      ? Optional.of(
                          Json.quote(name) + " is a tag; to remove one, delete it from the line")
                      : Optional.empty();
      if (reason.isPresent() && !isTag.test(name)) {
        return reason.map(text -> new SyntaxException(text, word.column()));
      }
      before = word.tag().value();
    }
    return Optional.empty();
  }

  /** For text that no earlier version wrote: there {@code a,b} is two tags. */
  public TypedTags withListsSplit() {
    return new TypedTags(
        words.stream()
            .flatMap(word -> word.looksLikeList() ? split(word) : Stream.of(word))
            .toList(),
        rest);
  }

  private static Stream<Word> split(Word list) {
    List<String> names =
        COMMA_LIST.splitAsStream(list.tag().name()).filter(name -> !name.isEmpty()).toList();
    return IntStream.range(0, names.size())
        .mapToObj(i -> Tag.of(names.get(i), i == names.size() - 1 ? list.tag().value() : null))
        .map(tag -> new Word(tag, " ", tag.display(), list.column()));
  }

  private static final class Reader {
    private final String text;
    private final Predicate<String> isTag;
    private int at;

    Reader(String text, int start, Predicate<String> isTag) {
      this.text = text;
      this.at = start;
      this.isTag = isTag;
    }

    TypedTags all() {
      List<Word> words = new ArrayList<>();
      int last = at;
      for (at = TagLine.skipSpace(text, at);
          at < text.length() && !isComment(at);
          at = TagLine.skipSpace(text, at)) {
        int start = at;
        String whole = wordAt(at);
        if ((withoutSeparators(whole).isEmpty() || whole.equals("-")) && !isTag.test(whole)) {
          at += whole.length();
          continue;
        }
        Tag tag = tag(whole);
        at += at < text.length() && SEPARATORS.indexOf(text.charAt(at)) >= 0 ? 1 : 0;
        TagLine.requireSpace(text, at);
        words.add(new Word(tag, text.substring(last, start), text.substring(start, at), start + 1));
        last = at;
      }
      return new TypedTags(words, text.substring(last));
    }

    private Tag tag(String whole) {
      if (misreads(whole) && whole.indexOf('=') < 0 && isTag.test(whole)) {
        at += whole.length();
        return Tag.of(whole);
      }
      int start = at;
      Json.Parsed quoted = Quotes.read(text, at);
      Json.Parsed read = quoted != null ? quoted : TagLine.readName(text, at);
      boolean bare = quoted == null && text.charAt(at) != '"';
      String name = (String) read.value();
      at = read.end();
      if (text.startsWith("=", TagLine.skipSpace(text, at))) {
        at = TagLine.skipSpace(text, at) + 1;
        at = isValue(TagLine.skipSpace(text, at)) ? TagLine.skipSpace(text, at) : at;
        return Tag.of(name, value());
      }
      at += !bare && text.startsWith(":", at) ? 1 : 0;
      if (text.charAt(at - 1) == ':' && at - start > 1 && isValue(TagLine.skipSpace(text, at))) {
        return afterColon(bare ? name.substring(0, name.length() - 1) : name, start);
      }
      return Tag.of(bare ? withoutSeparators(name) : name);
    }

    /** In {@code title: Two Words}, nothing tells where the value ends. */
    private Tag afterColon(String name, int start) {
      at = TagLine.skipSpace(text, at);
      String typed = wordAt(at);
      TagValue value = value();
      int next = TagLine.skipSpace(text, at);
      if (value.equals(TagValue.string(typed))
          && value.amount() == null
          && isValue(next)
          && !wordAt(next).endsWith(":")) {
        throw new SyntaxException(
            "it is unclear where the value of "
                + name
                + " ends; write "
                + name
                + "="
                + value.syntax()
                + ", or "
                + name
                + "="
                + Json.quote(typed + " " + withoutSeparators(wordAt(next))),
            start + 1);
      }
      return Tag.of(name, value);
    }

    private TagValue value() {
      Json.Parsed json =
          TagValue.startsJson(text, at) ? Json.parseAt(text, at) : Quotes.read(text, at);
      if (json != null) {
        at = json.end();
        return TagValue.ofJson(json.value());
      }
      String word = wordAt(at);
      at += word.length();
      return TagValue.ofWord(withoutSeparators(word).isEmpty() ? word : withoutSeparators(word));
    }

    /** Whether a word starts here that could be the value of the name before it. */
    private boolean isValue(int start) {
      return start < text.length()
          && !isComment(start)
          && (TagValue.startsJson(text, start)
              || Quotes.opens(text, start)
              || wordAt(start).indexOf('=') < 0);
    }

    /**
     * {@code #todo} is a tag. So is a lone {@code #} before bookkeeping, as an earlier version then
     * wrote the line.
     */
    private boolean isComment(int start) {
      return text.charAt(start) == '#'
          && wordAt(start).length() == 1
          && !TagLine.hasBookkeeping(text.substring(start))
          && !isTag.test("#");
    }

    private String wordAt(int start) {
      return text.substring(start, TagLine.endOfWord(text, start));
    }

    private static String withoutSeparators(String word) {
      int end = word.length();
      while (end > 0 && SEPARATORS.indexOf(word.charAt(end - 1)) >= 0) {
        end--;
      }
      return word.substring(0, end);
    }
  }
}
