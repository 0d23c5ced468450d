package dev.tagd.query;

import dev.tagd.tag.Glob;
import dev.tagd.tag.Json;
import dev.tagd.tag.PythonRegex;
import dev.tagd.tag.SyntaxException;
import dev.tagd.tag.TagLine;
import dev.tagd.tag.TagValue;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a query. {@code not} binds tightest, then {@code and}, then {@code or}. */
public final class QueryParser {
  private static final int MAX_DEPTH = 50;
  private static final int MAX_TERMS = 500;

  private final String text;
  private int at;
  private int depth;
  private int terms;

  private QueryParser(String text) {
    this.text = text;
  }

  /** Parses a query, or throws {@link SyntaxException} with the column of the fault. */
  public static Query parse(String text) {
    QueryParser parser = new QueryParser(text);
    Query query = parser.any();
    if (parser.skip() < text.length()) {
      throw parser.error("this ) closes nothing");
    }
    return query;
  }

  private Query any() {
    List<Query> parts = new ArrayList<>(List.of(all()));
    while (takeKeyword("or")) {
      parts.add(all());
    }
    return parts.size() == 1 ? parts.get(0) : new Query.Or(parts);
  }

  private Query all() {
    List<Query> parts = new ArrayList<>(List.of(single()));
    while (takeKeyword("and")
        || (skip() < text.length() && text.charAt(at) != ')' && !atKeyword("or"))) {
      parts.add(single());
    }
    return parts.size() == 1 ? parts.get(0) : new Query.And(parts);
  }

  private Query single() {
    int start = skip();
    if (++depth > MAX_DEPTH) {
      throw error("the query is nested more than " + MAX_DEPTH + " deep");
    }
    Query query;
    if (takeKeyword("not") || take("-")) {
      query = new Query.Not(single());
    } else if (take("(")) {
      query = any();
      if (!take(")")) {
        throw new SyntaxException("this ( is never closed", start + 1);
      }
    } else {
      query = term();
    }
    depth--;
    return query;
  }

  private Query term() {
    int start = at;
    if (++terms > MAX_TERMS) {
      throw error("the query has more than " + MAX_TERMS + " terms");
    }
    boolean quoted = text.startsWith("\"", at);
    Json.Parsed word =
        quoted
            ? Json.parseAt(text, at)
            : new Json.Parsed(text.substring(at, endOfName()), endOfName());
    String name = (String) word.value();
    if (name.isEmpty() || atKeyword("and") || atKeyword("or")) {
      throw error("expected a tag");
    }
    at = word.end();
    ValueCheck test = test();
    for (FileField field : FileField.values()) {
      if (!quoted && field.label().equalsIgnoreCase(name)) {
        return new Query.Builtin(field, fit(field, test, start));
      }
    }
    return new Query.Tagged(name, test);
  }

  private @Nullable ValueCheck test() {
    if (take("~")) {
      return pattern();
    }
    for (ValueCheck.Relation relation : ValueCheck.Relation.values()) {
      if (take(relation.symbol())) {
        at += relation == ValueCheck.Relation.EQUAL && text.startsWith("=", at) ? 1 : 0;
        String written = operand("\"[{");
        return new ValueCheck.Comparison(relation, TagValue.parse(written), written);
      }
    }
    return null;
  }

  private ValueCheck pattern() {
    int start = skip();
    boolean regexp = text.startsWith("/", start);
    String written = regexp ? regexp() : operand("\"");
    try {
      if (regexp) {
        String source = written.substring(1, written.lastIndexOf('/'));
        return new ValueCheck.Like(
            PythonRegex.compile(source, written.endsWith("i")).pattern(), false, written);
      }
      String glob = written.startsWith("\"") ? (String) Json.parse(written) : written;
      return new ValueCheck.Like(Glob.ofText(ValueCheck.composed(glob)), true, written);
    } catch (SyntaxException e) {
      throw e.at(1, start + (regexp ? 1 : 0));
    }
  }

  /** The closing slash is the first that ends a word, so a pattern may hold spaces. */
  private String regexp() {
    for (int end = at + 1; end < text.length(); end += text.charAt(end) == '\\' ? 2 : 1) {
      int after = end + (text.startsWith("/i", end) ? 2 : 1);
      if (text.charAt(end) == '/'
          && (TagLine.endOfWord(text, after) == after || text.charAt(after) == ')')) {
        String written = text.substring(at, after);
        at = after;
        return written;
      }
    }
    throw error("this / is never closed");
  }

  private String operand(String jsonOpeners) {
    int start = skip();
    if (at < text.length() && jsonOpeners.indexOf(text.charAt(at)) >= 0) {
      at = Json.parseAt(text, at).end();
    } else {
      int end = TagLine.endOfWord(text, at);
      while (at < end && text.charAt(at) != ')') {
        at++;
      }
    }
    if (at == start || "=<>".indexOf(text.charAt(start)) >= 0) {
      at = start;
      throw error("expected a value");
    }
    return text.substring(start, at);
  }

  private ValueCheck fit(FileField field, @Nullable ValueCheck test, int start) {
    if (test != null && field == FileField.NAME) {
      return test;
    }
    if (test instanceof ValueCheck.Comparison comparison) {
      String operand = comparison.operand().text();
      if (field == FileField.SIZE && Sizes.parse(operand).isPresent()) {
        return new ValueCheck.Comparison(
            comparison.relation(),
            TagValue.ofWord(Sizes.parse(operand).orElseThrow().toString()),
            comparison.written());
      }
      if (field == FileField.MTIME
          ? Dates.isPeriod(comparison.written())
          : field != FileField.SIZE && comparison.operand().amount() != null) {
        return test;
      }
    }
    String example =
        switch (field) {
          case NAME -> "~*.jpg";
          case SIZE -> ">10MB";
          case MTIME -> ">=2024-03-05";
          case COPIES, TAGS -> ">1";
        };
    throw new SyntaxException(
        "expected a comparison such as " + field.label() + example, start + 1);
  }

  private int endOfName() {
    int end = at;
    while (end < text.length()
        && TagLine.skipSpace(text, end) == end
        && "()=<>~".indexOf(text.charAt(end)) < 0
        && !text.startsWith("!=", end)) {
      end++;
    }
    return end;
  }

  private boolean atKeyword(String keyword) {
    return text.regionMatches(true, skip(), keyword, 0, keyword.length())
        && endOfName() == at + keyword.length();
  }

  private boolean takeKeyword(String keyword) {
    boolean found = atKeyword(keyword);
    at += found ? keyword.length() : 0;
    return found;
  }

  private boolean take(String symbol) {
    boolean found = text.startsWith(symbol, skip());
    at += found ? symbol.length() : 0;
    return found;
  }

  private int skip() {
    at = TagLine.skipSpace(text, at);
    return at;
  }

  private SyntaxException error(String reason) {
    return new SyntaxException(reason, at + 1);
  }
}
