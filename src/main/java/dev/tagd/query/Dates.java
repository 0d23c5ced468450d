package dev.tagd.query;

import dev.tagd.tag.TagValue;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Compares a date with a year, month, day or moment. A time without a zone is local. */
public final class Dates {
  private static final Pattern LIKE_A_DATE =
      Pattern.compile(
          "\\d{1,2}([-/])\\d{1,2}\\1(\\d\\d){1,2}|\\d\\d\\.\\d\\d\\.(\\d\\d){1,2}|\\d{4}([-/])\\d{1,2}\\4\\d{1,2}");

  private Dates() {}

  /** A value as an ISO date or date-time, if it spells one. */
  static @Nullable String dateOf(TagValue value) {
    String iso =
        value.kind() == TagValue.Kind.DATE
            ? value.text()
            : value.kind() == TagValue.Kind.JSON ? null : DateSpellings.toIso(value.text());
    return iso == null || iso.length() < "2000-01-01".length() ? null : iso;
  }

  /** A year, month, day or moment in ISO form, if the text spells one. */
  static @Nullable String periodOf(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "today" -> LocalDate.now(ZoneId.systemDefault()).toString();
      case "yesterday" -> LocalDate.now(ZoneId.systemDefault()).minusDays(1).toString();
      default -> DateSpellings.toIso(text);
    };
  }

  /** Whether text looks like a date, but could be two, or is none that exists. */
  static boolean isUnclear(String text) {
    return LIKE_A_DATE.matcher(text).matches() && !isPeriod(text);
  }

  static boolean isPeriod(String text) {
    return periodOf(text) != null;
  }

  /** Zero if the date lies within the period. */
  static int compare(String date, String period) {
    return period.contains("T")
        ? instant(date).compareTo(instant(period))
        : date.substring(0, period.length()).compareTo(period);
  }

  private static Instant instant(String text) {
    TemporalAccessor parsed =
        DateTimeFormatter.ISO_DATE_TIME.parse(text.contains("T") ? text : text + "T00:00");
    return parsed.isSupported(ChronoField.OFFSET_SECONDS)
        ? Instant.from(parsed)
        : LocalDateTime.from(parsed).atZone(ZoneId.systemDefault()).toInstant();
  }

  /** A time in nanoseconds, as queries compare it. */
  public static TagValue ofTime(long nanos) {
    return new TagValue(
        TagValue.Kind.DATE,
        DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
            Instant.EPOCH
                .plusNanos(nanos)
                .truncatedTo(ChronoUnit.SECONDS)
                .atZone(ZoneId.systemDefault())));
  }
}
