package dev.tagd.index;

import static java.util.Objects.requireNonNull;

import java.util.OptionalLong;
import org.jooq.Field;
import org.jspecify.annotations.Nullable;

/** One row of a result, from jOOQ or from a {@link HotSql}, so that one mapper serves both. */
interface Row {
  <T> @Nullable T orNull(Field<T> column);

  default <T> T get(Field<T> column) {
    return requireNonNull(orNull(column));
  }

  default OptionalLong optional(Field<Long> column) {
    return optional(orNull(column));
  }

  static OptionalLong optional(@Nullable Long number) {
    return number == null ? OptionalLong.empty() : OptionalLong.of(number);
  }

  static @Nullable Long nullable(OptionalLong number) {
    return number.isPresent() ? number.getAsLong() : null;
  }

  static Row of(org.jooq.Record record) {
    return record::get;
  }
}
