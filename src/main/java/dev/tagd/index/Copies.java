package dev.tagd.index;

import static dev.tagd.index.schema.Tables.ENTRY;
import static java.util.Objects.requireNonNull;

import dev.tagd.fs.ContentHash;
import dev.tagd.tag.Chunks;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jooq.Condition;
import org.jooq.Records;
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
    boolean many =
        hashes.size() > AT_ONCE
            && (long) hashes.size() * ROWS_PER_LOOKUP > sql.max(ENTRY.ID).orElse(0);
    List<ContentHash> asked =
        many
            ? repeatedAfter(null, Integer.MAX_VALUE).stream().filter(hashes::contains).toList()
            : List.copyOf(hashes);
    return Chunks.of(asked, AT_ONCE).stream().flatMap(chunk -> summaries(chunk).stream()).toList();
  }

  /** Visits, for each of the hashes, the entries that have it. A visit may change those alone. */
  public void each(List<ContentHash> hashes, Consumer<List<Entry>> visitor) {
    for (List<ContentHash> chunk : Chunks.of(hashes, AT_ONCE)) {
      EntryRows.fetch(sql, ENTRY.HASH.in(chunk)).stream()
          .collect(Collectors.groupingBy(entry -> requireNonNull(entry.content().hash())))
          .values()
          .forEach(visitor);
    }
  }

  /** The next hashes, in order, that two or more entries have. Start with null. */
  public List<ContentHash> repeatedAfter(@Nullable ContentHash last, int limit) {
    return sql.dsl()
        .select(ENTRY.HASH)
        .from(ENTRY)
        .where(last == null ? ENTRY.HASH.isNotNull() : ENTRY.HASH.gt(last))
        .groupBy(ENTRY.HASH)
        .having(DSL.count().gt(1))
        .orderBy(ENTRY.HASH)
        .limit(limit)
        .fetch(ENTRY.HASH);
  }

  private List<Summary> summaries(List<ContentHash> hashes) {
    Condition plain =
        DSL.count(ENTRY.OWN)
            .plus(DSL.count(ENTRY.LEDGER))
            .plus(DSL.count(ENTRY.MISSING_SINCE))
            .eq(0)
            .and(DSL.max(ENTRY.HASH_STATE).eq(Content.State.CURRENT))
            .and(DSL.min(ENTRY.OWNER).eq(DSL.max(ENTRY.OWNER)));
    Condition derived = DSL.count(DSL.coalesce(ENTRY.EFFECTIVE, ENTRY.SHARED)).gt(0);
    return sql.dsl()
        .select(ENTRY.HASH, plain, derived, DSL.min(ENTRY.OWNER))
        .from(ENTRY)
        .where(ENTRY.HASH.in(hashes))
        .groupBy(ENTRY.HASH)
        .having(DSL.count().gt(1))
        .fetch(Records.mapping(Summary::new));
  }
}
