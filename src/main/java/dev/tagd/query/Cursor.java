package dev.tagd.query;

import dev.tagd.tag.SyntaxException;
import dev.tagd.tag.TagLine;

/** A place in the text of a query. */
final class Cursor {
  final String text;
  int at;

  Cursor(String text) {
    this.text = text;
  }

  /** Passes over spaces, and returns the place. */
  int skip() {
    at = TagLine.skipSpace(text, at);
    return at;
  }

  boolean take(String symbol) {
    boolean found = text.startsWith(symbol, skip());
    at += found ? symbol.length() : 0;
    return found;
  }

  boolean atKeyword(String keyword) {
    return text.regionMatches(true, skip(), keyword, 0, keyword.length())
        && endOfName(at) == at + keyword.length();
  }

  boolean takeKeyword(String keyword) {
    boolean found = atKeyword(keyword);
    at += found ? keyword.length() : 0;
    return found;
  }

  int endOfName(int start) {
    int end = start;
    while (end < text.length()
        && TagLine.skipSpace(text, end) == end
        && "()=<>~".indexOf(text.charAt(end)) < 0
        && !text.startsWith("!=", end)) {
      end++;
    }
    return end;
  }

  int endOfValue(int start) {
    int end = TagLine.endOfWord(text, start);
    int bracket = text.indexOf(')', start);
    return bracket < 0 ? end : Math.min(end, bracket);
  }

  SyntaxException error(String reason) {
    return new SyntaxException(reason, at + 1);
  }
}
