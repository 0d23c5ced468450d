package dev.tagd.tag;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A tag's value. The text is the string itself, a number, date or UUID in one spelling, or compact
 * JSON, so that equal values are equal records.
 */
public record TagValue(Kind kind, String text) {
  private static final int MAX_NUMBER_LENGTH = 400;
  private static final Pattern INTEGER = Pattern.compile("[+-]?[0-9]++");
  private static final Pattern FLOAT =
      Pattern.compile("[+-]?([0-9]++\\.?+[0-9]*+|\\.[0-9]++)([eE][+-]?[0-9]{1,4})?");

  /** How cs.fstags writes the floats that tagd spells in another way. */
  private static final Pattern PYTHON_FLOAT =
      Pattern.compile("-0\\.0|-?[1-9](\\.[0-9]*[1-9])?e[+-][0-9]{2,3}");

  private static final Pattern UUID =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
  private static final Pattern DATE = Pattern.compile("[0-9]{4}-[0-9]{2}-[0-9]{2}(T.+)?");

  /** Words that Python reads as a float or UUID, so cs.fstags would not take them for strings. */
  private static final Pattern MISREAD = Pattern.compile("(?i)nan|inf|infinity|\\p{XDigit}{32}");

  /** The types that a sidecar tells apart. */
  public enum Kind {
    STRING,
    NUMBER,
    DATE,
    UUID,
    JSON
  }

  public static TagValue string(String text) {
    return new TagValue(Kind.STRING, text);
  }

  /**
   * Reads unquoted text: a number, UUID, ISO date or date-time, or else a string. Digits that a
   * number would not give back, as in 01234 and 1.10, stay a string.
   */
  public static TagValue ofWord(String word) {
    TagValue number = ofNumber(word);
    if (number != null) {
      return number.text.equals(word) || PYTHON_FLOAT.matcher(word).matches()
          ? number
          : string(word);
    }
    if (UUID.matcher(word).matches()) {
      return new TagValue(Kind.UUID, word.toLowerCase(Locale.ROOT));
    }
    return isDate(word) ? new TagValue(Kind.DATE, word) : string(word);
  }

  /** The number that text spells in any way; null if it spells none. */
  public static @Nullable TagValue ofNumber(String word) {
    if (word.length() > MAX_NUMBER_LENGTH) {
      return null;
    }
    TagValue integer = ofInteger(word, INTEGER);
    return integer == null
            && FLOAT.matcher(word).matches()
            && Math.abs(new BigDecimal(word).stripTrailingZeros().scale()) < MAX_NUMBER_LENGTH
        ? ofFloat(new BigDecimal(word))
        : integer;
  }

  /**
   * The amount of a number, or of a string that was kept for its digits, such as 02. Otherwise
   * null.
   */
  public @Nullable BigDecimal amount() {
    if (kind == Kind.NUMBER) {
      return new BigDecimal(text);
    }
    TagValue number = kind == Kind.STRING ? ofNumber(text) : null;
    return number == null || number.text.equals(text) ? null : new BigDecimal(number.text);
  }

  /** Null unless the text is plain digits, or a whole number of the given form. */
  public static @Nullable TagValue ofInteger(String text, Pattern form) {
    if (isShortNumber(text)) {
      return new TagValue(Kind.NUMBER, Long.toString(Long.parseLong(text)));
    }
    return form.matcher(text).matches()
        ? new TagValue(Kind.NUMBER, new BigInteger(text).toString())
        : null;
  }

  /** Most numbers are, and those need no regexp. */
  private static boolean isShortNumber(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty() && text.length() <= 18;
  }

  public static TagValue ofFloat(BigDecimal number) {
    BigDecimal bare = number.stripTrailingZeros();
    if (Math.abs(bare.scale()) > 20) {
      return new TagValue(Kind.NUMBER, bare.toString());
    }
    return new TagValue(Kind.NUMBER, bare.setScale(Math.max(1, bare.scale())).toPlainString());
  }

  /** Reads a value that stands alone, as on the command line: JSON, or unquoted to its end. */
  public static TagValue parse(String text) {
    return startsJson(text, 0) ? ofJson(Json.parse(text)) : ofWord(text);
  }

  /** The value for one that {@link Json} parsed. */
  public static TagValue ofJson(Object json) {
    if (json instanceof Json.Raw raw) {
      return ofWord(raw.text());
    }
    return json instanceof String text ? string(text) : new TagValue(Kind.JSON, Json.write(json));
  }

  /** One value, or a list of them if they differ. */
  public static TagValue listOf(List<TagValue> values) {
    List<TagValue> members =
        values.stream()
            .flatMap(v -> v.members().stream())
            .collect(
                Collectors.toMap(
                    TagValue::json, member -> member, (first, same) -> first, LinkedHashMap::new))
            .values()
            .stream()
            .toList();
    return members.size() == 1
        ? members.get(0)
        : ofJson(members.stream().map(TagValue::json).toList());
  }

  /** The members of a list, or this value alone. */
  public List<TagValue> members() {
    if (kind == Kind.JSON && Json.parse(text) instanceof List<?> items) {
      return items.stream().map(TagValue::ofJson).toList();
    }
    return List.of(this);
  }

  /** In a list, a date or UUID is a string. So those count as equal to their text. */
  boolean isWrittenLike(TagValue other) {
    return json().equals(other.json());
  }

  public Json.Raw json() {
    return new Json.Raw(kind == Kind.NUMBER || kind == Kind.JSON ? text : Json.quote(text));
  }

  /** The value as a sidecar line holds it. */
  public String syntax() {
    boolean quoted =
        kind == Kind.STRING && !(TagLine.isIdentifier(text) && !MISREAD.matcher(text).matches());
    return quoted ? Json.quote(text) : text;
  }

  /** The shortest text that {@link #parse} reads back as this value. */
  public String plain() {
    boolean quoted =
        kind == Kind.STRING
            && (startsJson(text, 0)
                || !ofWord(text).equals(this)
                || !text.equals(text.strip())
                || text.isEmpty()
                || text.codePoints().anyMatch(Json::isUnprintable));
    return quoted ? Json.quote(text) : text;
  }

  static boolean startsJson(String text, int at) {
    return at < text.length() && "\"[{".indexOf(text.charAt(at)) >= 0;
  }

  private static boolean isDate(String word) {
    if (!DATE.matcher(word).matches() || word.contains("[")) {
      return false;
    }
    try {
      (word.contains("T") ? DateTimeFormatter.ISO_DATE_TIME : DateTimeFormatter.ISO_DATE)
          .parse(word);
      return true;
    } catch (DateTimeParseException e) {
      return false;
    }
  }
}
