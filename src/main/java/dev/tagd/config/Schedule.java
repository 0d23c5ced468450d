package dev.tagd.config;

import dev.tagd.tag.Json;
import dev.tagd.tag.SyntaxException;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import org.quartz.CronExpression;

/** When a job runs. */
public sealed interface Schedule {

  /** At a fixed interval. */
  record Every(Duration interval) implements Schedule {}

  /** Whenever one of these Quartz expressions says; never, if there are none. */
  record Cron(List<String> expressions) implements Schedule {}

  /** Reads a duration, Unix cron with five fields, Quartz cron with six or seven, or "off". */
  static Schedule parse(String text) {
    if (text.strip().equalsIgnoreCase("off")) {
      return new Cron(List.of());
    }
    Optional<Duration> interval = Durations.tryParse(text).filter(span -> !span.isZero());
    if (interval.isPresent()) {
      return new Every(interval.get());
    }
    List<String> fields = List.of(text.strip().split("\\s+", -1));
    if (fields.size() < 5 || fields.size() > 7) {
      throw new SyntaxException(
          Json.quote(text)
              + " is not a duration above zero such as \"1h\", cron with 5 to 7 fields, or \"off\"",
          1);
    }
    List<String> expressions =
        fields.size() == 5 ? UnixCron.toQuartz(fields) : List.of(String.join(" ", fields));
    for (String expression : expressions) {
      try {
        if (new CronExpression(expression).getNextValidTimeAfter(Date.from(Instant.now()))
            == null) {
          throw new SyntaxException("the cron schedule " + Json.quote(text) + " never comes", 1);
        }
      } catch (ParseException e) {
        throw new SyntaxException(
            "bad cron schedule " + Json.quote(text) + ": " + e.getMessage(), 1);
      }
    }
    return new Cron(expressions);
  }
}
