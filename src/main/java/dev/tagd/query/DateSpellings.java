package dev.tagd.query;

import dev.tagd.tag.TagValue;
import java.time.DateTimeException;
import java.time.Month;
import java.time.YearMonth;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The ways to write a date that leave no doubt. 05/03/2024 is none of them, as it may be in March
 * or May.
 */
final class DateSpellings {
  private static final int LONGEST = 40;
  private static final Pattern HAS_YEAR = Pattern.compile("\\d{4}");
  private static final Pattern WITH_TIME = Pattern.compile("(?i)(.+?)[T ](\\d{1,2})(:\\d\\d\\S*)");
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})(?:([-/.:_])(\\d{1,2})(?:\\2(\\d{1,2}))?)?");
  private static final Pattern COMPACT = Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(?:(\\d{1,2})([-/.]))?(\\d{1,2})[-/.](\\d{4})");
  private static final Pattern DAY = Pattern.compile("(\\d{1,2})(?:ST|ND|RD|TH)?");

  private DateSpellings() {}

  /** A year, month, day or moment in ISO form; null if the text is none. */
  static @Nullable String toIso(String text) {
    if (text.length() > LONGEST || !HAS_YEAR.matcher(text).find()) {
      return null;
    }
    Matcher timed = WITH_TIME.matcher(text);
    try {
      if (!timed.matches()) {
        return withoutTime(text);
      }
      String iso =
          withoutTime(timed.group(1))
              + (timed.group(2).length() == 1 ? "T0" : "T")
              + timed.group(2)
              + timed.group(3);
      return TagValue.ofWord(iso).kind() == TagValue.Kind.DATE ? iso : null;
    } catch (DateTimeException noSuchDay) {
      return null;
    }
  }

  private static @Nullable String withoutTime(String text) {
    Matcher parts = YEAR_FIRST.matcher(text);
    if (parts.matches()) {
      return parts.group(3) == null
          ? text
          : iso(parts.group(1), Integer.parseInt(parts.group(3)), parts.group(4));
    }
    if (parts.usePattern(COMPACT).matches()) {
      return iso(parts.group(1), Integer.parseInt(parts.group(2)), parts.group(3));
    }
    if (!parts.usePattern(YEAR_LAST).matches()) {
      return withMonthName(text);
    }
    int second = Integer.parseInt(parts.group(3));
    int first = parts.group(1) == null ? second : Integer.parseInt(parts.group(1));
    if (first == second || first > 12 || parts.group(2).equals(".")) {
      return iso(parts.group(4), second, parts.group(1));
    }
    return second > 12 ? iso(parts.group(4), first, parts.group(3)) : null;
  }

  private static @Nullable String withMonthName(String text) {
    String year = null;
    String day = null;
    Month month = null;
    for (String word : text.toUpperCase(Locale.ROOT).split("[-/., ]+", -1)) {
      Matcher number = DAY.matcher(word);
      if (year == null && HAS_YEAR.matcher(word).matches()) {
        year = word;
      } else if (day == null && number.matches()) {
        day = number.group(1);
      } else if (month == null && monthNamed(word) != null) {
        month = monthNamed(word);
      } else {
        return null;
      }
    }
    return year == null || month == null ? null : iso(year, month.getValue(), day);
  }

  private static @Nullable Month monthNamed(String word) {
    return Stream.of(Month.values())
        .filter(month -> word.length() >= 3 && month.name().startsWith(word))
        .findAny()
        .orElse(null);
  }

  private static String iso(String year, int month, @Nullable String day) {
    YearMonth both = YearMonth.of(Integer.parseInt(year), month);
    return day == null ? both.toString() : both.atDay(Integer.parseInt(day)).toString();
  }
}
