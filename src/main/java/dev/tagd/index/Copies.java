package dev.tagd.index;

import static dev.tagd.index.Sql.arg;
import static dev.tagd.index.schema.Tables.ENTRY;
import static java.util.Objects.requireNonNull;
import static org.jooq.impl.DSL.inline;

import dev.tagd.fs.ContentHash;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Tells, of many hashes at once, which belong to several entries, and what those are like. */
public final class Copies {
  /** How many hashes one statement takes. */
  private static final int AT_ONCE = 100;

  /** Looking one hash up costs about as much as reading this many in order. */
  private static final int ROWS_PER_LOOKUP = 16;

  private final Sql sql;

  /**
   * The entries that have one hash.
   *
   * @param plain whether all are present, hashed, of one owner and without own tags, now or lately
   * @param derived whether any has derived tags
   */
  public record Summary(ContentHash hash, boolean plain, boolean derived, long owner) {}

  Copies(Sql sql) {
    this.sql = sql;
  }

  /** A summary of each of the hashes that two or more entries have. */
  public List<Summary> among(Set<ContentHash> hashes) {
    List<ContentHash> asked =
        hashes.size() > AT_ONCE
                && (long) hashes.size() * ROWS_PER_LOOKUP
                    > sql.number(q -> q.select(DSL.max(ENTRY.ID)).from(ENTRY))
            ? repeatedAfter(null, Integer.MAX_VALUE).stream().filter(hashes::contains).toList()
            : List.copyOf(hashes);
    List<Summary> all = new ArrayList<>();
    for (List<ContentHash> page : pages(asked)) {
      sql.each(
          Copies::summaries,
          row -> new Summary(row.hash(), row.flag(), row.flag(), row.number()),
          all::add,
          padded(page));
    }
    return all;
  }

  /** Visits, for each of the hashes, the entries that have it. A visit may change those alone. */
  public void each(List<ContentHash> hashes, Consumer<List<Entry>> visitor) {
    for (List<ContentHash> page : pages(hashes)) {
      sql
          .list(q -> EntryRows.select(q).where(hasHashOfPage()), EntryRows::read, padded(page))
          .stream()
          .collect(Collectors.groupingBy(entry -> requireNonNull(entry.content().hash())))
          .values()
          .forEach(visitor);
    }
  }

  /** The next hashes, in order, that two or more entries have. Start with null. */
  public List<ContentHash> repeatedAfter(@Nullable ContentHash last, int limit) {
    return sql.list(
        q ->
            q.select(ENTRY.HASH)
                .from(ENTRY)
                .where(ENTRY.HASH.gt(arg(ENTRY.HASH)))
                .groupBy(ENTRY.HASH)
                .having(DSL.count().gt(inline(1)))
                .orderBy(ENTRY.HASH)
                .limit(arg(ENTRY.ID)),
        Row::hash,
        last == null ? new byte[1] : last,
        limit);
  }

  private static List<List<ContentHash>> pages(List<ContentHash> hashes) {
    List<List<ContentHash>> pages = new ArrayList<>();
    for (int start = 0; start < hashes.size(); start += AT_ONCE) {
      pages.add(hashes.subList(start, Math.min(hashes.size(), start + AT_ONCE)));
    }
    return pages;
  }

  private static @Nullable Object[] padded(List<ContentHash> page) {
    return Arrays.copyOf(page.toArray(), AT_ONCE);
  }

  private static org.jooq.Condition hasHashOfPage() {
    return ENTRY.HASH.in(Sql.args(Collections.nCopies(AT_ONCE, ENTRY.HASH)));
  }

  private static org.jooq.Query summaries(DSLContext dsl) {
    Condition plain =
        DSL.count(DSL.coalesce(ENTRY.OWN, ENTRY.LEDGER))
            .plus(DSL.count(ENTRY.MISSING_SINCE))
            .eq(inline(0))
            .and(DSL.max(ENTRY.HASH_STATE).eq(inline(0L)))
            .and(DSL.min(ENTRY.OWNER).eq(DSL.max(ENTRY.OWNER)));
    return dsl.select(
            ENTRY.HASH,
            DSL.field(plain),
            DSL.count(DSL.coalesce(ENTRY.EFFECTIVE, ENTRY.SHARED)),
            DSL.min(ENTRY.OWNER))
        .from(ENTRY)
        .where(hasHashOfPage())
        .groupBy(ENTRY.HASH)
        .having(DSL.count().gt(inline(1)));
  }
}
