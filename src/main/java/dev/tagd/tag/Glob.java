package dev.tagd.tag;

import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Shell wildcards, as regular expressions. */
public final class Glob {
  private Glob() {}

  /** A pattern for plain text, in which a star matches anything. */
  public static Pattern ofText(String glob) {
    return compile(glob, ".");
  }

  /** A pattern for paths, in which only a double star crosses a slash. */
  public static Pattern ofPath(String glob) {
    return compile(glob, "[^/]");
  }

  private static Pattern compile(String glob, String any) {
    StringBuilder regex = new StringBuilder();
    int at = 0;
    while (at < glob.length()) {
      int close = glob.charAt(at) == '[' ? endOfSet(glob, at) : -1;
      if (glob.startsWith("**/", at) && (at == 0 || glob.charAt(at - 1) == '/')) {
        regex.append("(?:.*/)?");
        at += 3;
      } else if (glob.charAt(at) == '*') {
        regex.append(glob.startsWith("**", at) ? "." : any).append('*');
        while (glob.startsWith("*", at)) {
          at++;
        }
      } else if (glob.charAt(at) == '?') {
        regex.append(any);
        at++;
      } else if (close > 0) {
        String set = glob.substring(at + 1, close).replaceAll("[\\\\\\[\\]&]", "\\\\$0");
        regex.append('[').append(set.startsWith("!") ? "^" + set.substring(1) : set).append(']');
        at = close + 1;
      } else {
        at += glob.charAt(at) == '\\' && at + 1 < glob.length() ? 1 : 0;
        int point = glob.codePointAt(at);
        regex
            .append(Character.isLetterOrDigit(point) || point > 0x7f ? "" : "\\")
            .appendCodePoint(point);
        at += Character.charCount(point);
      }
    }
    try {
      return Pattern.compile(regex.toString(), Pattern.DOTALL);
    } catch (PatternSyntaxException e) {
      throw new SyntaxException("bad glob " + Json.quote(glob) + ": " + e.getDescription(), 1);
    }
  }

  private static int endOfSet(String glob, int open) {
    boolean negated = glob.startsWith("!", open + 1) || glob.startsWith("^", open + 1);
    return glob.indexOf(']', open + (negated ? 3 : 2));
  }
}
