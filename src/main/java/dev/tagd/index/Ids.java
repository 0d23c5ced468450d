package dev.tagd.index;

import java.util.OptionalLong;
import org.jooq.TableField;

/** Hands out the ids of a table. Only one process adds rows, so it can count for itself. */
final class Ids {
  private final Sql sql;
  private final TableField<?, Long> column;
  private OptionalLong last = OptionalLong.empty();

  Ids(Sql sql, TableField<?, Long> column) {
    this.sql = sql;
    this.column = column;
  }

  long next() {
    long id = 1 + (last.isPresent() ? last : sql.max(column)).orElse(0);
    last = OptionalLong.of(id);
    return id;
  }
}
