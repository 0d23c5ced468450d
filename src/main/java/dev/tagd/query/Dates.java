package dev.tagd.query;

import dev.tagd.tag.TagValue;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.regex.Pattern;

/** Compares a date with a year, month, day or moment. A time without a zone is local. */
final class Dates {
  private static final Pattern YEAR_OR_MONTH = Pattern.compile("[0-9]{4}(-(0[1-9]|1[0-2]))?");

  private Dates() {}

  /** Also true of a string that spells a date, as dates in a JSON list do. */
  static boolean isDate(TagValue value) {
    return value.kind() == TagValue.Kind.DATE
        || (value.kind() == TagValue.Kind.STRING
            && TagValue.ofWord(value.text()).kind() == TagValue.Kind.DATE);
  }

  static boolean isPeriod(String text) {
    return YEAR_OR_MONTH.matcher(text).matches()
        || TagValue.ofWord(text).kind() == TagValue.Kind.DATE;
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
}
