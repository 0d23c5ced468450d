package dev.tagd.tag;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** A regular expression in Python's syntax, translated for the JDK, with its named groups. */
public record PythonRegex(Pattern pattern, Map<String, Integer> groups) {
  /**
   * Matches anywhere in a name, and looks at a character to do so. It follows every choice in a
   * pattern, so that {@link BoundedText} can also end one that backtracks over nothing.
   */
  private static final String STEP = "(?!\\x00)(?<!\\x00)";

  private static final Pattern NAMED = Pattern.compile("\\(\\?P?<([^=!>][^>]*)>");
  private static final Pattern REFERENCE = Pattern.compile("\\(\\?P=([^)]*)\\)|\\\\k<([^>]*)>");
  private static final Pattern FLAGS = Pattern.compile("\\(\\?([aiLmsux]*)(-[imsx]+)?([:)])");
  private static final Pattern REPEAT = Pattern.compile("\\{([0-9]+|[0-9]*,[0-9]*)}");
  private static final Pattern OCTAL = Pattern.compile("\\\\(0[0-7]{0,2}|[1-3][0-7]{2})");
  private static final Pattern BRACED = Pattern.compile("\\\\[NpPx]\\{[^}]*}");
  private static final Pattern WIDE = Pattern.compile("\\\\U(\\p{XDigit}{8})");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");

  public static PythonRegex compile(String source, boolean ignoreCase) {
    Translator translator = new Translator(source);
    if (source.matches("(?s)[*+?].*")) {
      throw new SyntaxException("bad regexp: there is nothing to repeat", 1);
    }
    String regex = translator.translate();
    int flags =
        Pattern.UNICODE_CHARACTER_CLASS
            | Pattern.UNIX_LINES
            | (ignoreCase ? Pattern.CASE_INSENSITIVE : 0);
    try {
      Pattern pattern = Pattern.compile(regex, flags);
      if (pattern.matcher("").groupCount() != translator.groupCount) {
        throw new SyntaxException("bad regexp: a group is malformed, or stands in a comment", 1);
      }
      return new PythonRegex(pattern, translator.groups);
    } catch (PatternSyntaxException e) {
      int column = translator.sourceOffsets.floorEntry(Math.max(0, e.getIndex())).getValue() + 1;
      throw new SyntaxException("bad regexp: " + e.getDescription(), column);
    }
  }

  private static final class Translator {
    private final String source;
    private final StringBuilder out = new StringBuilder();
    private final Map<String, Integer> groups = new LinkedHashMap<>();
    private final NavigableMap<Integer, Integer> sourceOffsets = new TreeMap<>(Map.of(0, 0));
    private int at;
    private int groupCount;
    private boolean verbose;

    Translator(String source) {
      this.source = source;
    }

    String translate() {
      while (at < source.length()) {
        sourceOffsets.put(out.length(), at);
        Matcher reference = take(REFERENCE);
        if (reference != null) {
          backReference(reference);
          continue;
        }
        switch (source.charAt(at)) {
          case '\\' -> escape(false);
          case '[' -> set();
          case '(' -> group();
          case '{' -> repeat();
          case '#' -> hash();
          case ')' -> out.append(STEP).append(source.charAt(at++));
          case '*', '+', '?' -> quantifier(source.substring(at, ++at));
          default -> out.append(source.charAt(at++));
        }
      }
      return out.toString();
    }

    private void backReference(Matcher reference) {
      String name = reference.group(1) != null ? reference.group(1) : reference.group(2);
      Integer number = groups.get(name);
      if (number == null) {
        throw new SyntaxException("bad regexp: no group is named " + name, reference.start() + 1);
      }
      out.append("(?:\\").append(number).append(')');
    }

    private void hash() {
      if (verbose) {
        int end = source.indexOf('\n', at);
        at = end < 0 ? source.length() : end;
      } else {
        out.append(source.charAt(at++));
      }
    }

    private void repeat() {
      Matcher repeat = take(REPEAT);
      if (repeat == null) {
        out.append("\\{");
        at++;
      } else {
        if (repeat.group(1).matches("0*[1-9][0-9]{4,}.*")) {
          throw new SyntaxException(
              "bad regexp: at most 9999 repeats can be required", repeat.start() + 1);
        }
        quantifier(repeat.group().replace("{,", "{0,"));
      }
    }

    private void quantifier(String text) {
      out.append(text)
          .append(
              source.startsWith("?", at) || source.startsWith("+", at)
                  ? source.substring(at, ++at)
                  : "")
          .append(STEP);
    }

    private void group() {
      Matcher named = take(NAMED);
      Matcher flags = named == null ? take(FLAGS) : null;
      if (named != null) {
        String name = named.group(1);
        if (!NAME.matcher(name).matches() || groups.put(name, ++groupCount) != null) {
          throw new SyntaxException(
              "bad regexp: the group name " + name + " is malformed or repeated",
              named.start() + 1);
        }
        out.append('(');
      } else if (flags != null) {
        String on = flags.group(1);
        String off =
            (flags.group(2) == null ? "" : flags.group(2).substring(1))
                + (on.contains("a") ? "U" : "");
        verbose |= on.contains("x");
        out.append("(?").append(on.replaceAll("[aL]", "").replace('u', 'U'));
        out.append(off.isEmpty() ? "" : "-" + off).append(flags.group(3));
      } else if (source.startsWith("(?#", at) && source.indexOf(')', at) > 0) {
        at = source.indexOf(')', at) + 1;
      } else if (source.startsWith("(?(", at)) {
        throw new SyntaxException("bad regexp: conditional groups are not supported", at + 1);
      } else {
        boolean special = source.startsWith("(?", at);
        groupCount += special ? 0 : 1;
        out.append(special ? "(?" : "(");
        at += special ? 2 : 1;
      }
    }

    /** Inside a set, Python takes as plain text several characters that the JDK does not. */
    private void set() {
      int open = at;
      int first = at + (source.startsWith("[^", at) ? 2 : 1);
      out.append(source, at, first);
      at = first;
      while (at == first || !source.startsWith("]", at)) {
        if (at >= source.length()) {
          throw new SyntaxException("bad regexp: this [ is never closed", open + 1);
        }
        if (source.charAt(at) == '\\') {
          escape(true);
        } else {
          out.append("[]& #".indexOf(source.charAt(at)) >= 0 ? "\\" : "")
              .append(source.charAt(at++));
        }
      }
      out.append(source.charAt(at++));
    }

    private void escape(boolean inSet) {
      Matcher match = take(OCTAL);
      if (match != null) {
        out.append("\\x{")
            .append(Integer.toHexString(Integer.parseInt(match.group(1), 8)))
            .append('}');
        return;
      }
      match = take(WIDE);
      if (match != null) {
        out.append("\\x{").append(match.group(1)).append('}');
        return;
      }
      match = take(BRACED);
      String escape =
          match != null ? match.group() : source.substring(at, Math.min(at + 2, source.length()));
      at += match != null ? 0 : escape.length();
      out.append(
          switch (escape) {
            case "\\Z" -> "\\z";
            case "\\v" -> "\\x0B";
            case "\\b" -> inSet ? "\\x08" : escape;
            default -> escape;
          });
    }

    private @Nullable Matcher take(Pattern pattern) {
      Matcher matcher = pattern.matcher(source).region(at, source.length());
      if (!matcher.lookingAt()) {
        return null;
      }
      at = matcher.end();
      return matcher;
    }
  }
}
