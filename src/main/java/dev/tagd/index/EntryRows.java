package dev.tagd.index;

import static dev.tagd.index.Sql.arg;
import static dev.tagd.index.schema.Tables.ENTRY;
import static dev.tagd.index.schema.Tables.FOLDER;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStamp;
import dev.tagd.tag.Json;
import dev.tagd.tag.TagLine;
import dev.tagd.tag.TagRecord;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.SelectJoinStep;
import org.jspecify.annotations.Nullable;

/** Maps entries to the columns of their table and back. */
final class EntryRows {
  static final List<Field<?>> PLACE =
      List.of(
          ENTRY.FOLDER,
          ENTRY.NAME,
          ENTRY.MISSING_SINCE,
          ENTRY.HOLDS_PLACE,
          ENTRY.REPLACED_IN,
          ENTRY.HEIR);
  static final List<Field<?>> STAMP =
      List.of(ENTRY.SIZE, ENTRY.MTIME, ENTRY.CTIME, ENTRY.INODE, ENTRY.BIRTH, ENTRY.OWNER);
  static final List<Field<?>> CONTENT =
      List.of(ENTRY.HASH, ENTRY.HASH_STATE, ENTRY.SINCE, ENTRY.CHANGED_AT);
  static final List<Field<?>> TAGGING =
      List.of(ENTRY.OWN, ENTRY.ATTRIBUTES, ENTRY.LEDGER, ENTRY.TAGGED_AT, ENTRY.ESTABLISHED);
  static final List<Field<?>> DERIVED = List.of(ENTRY.SHARED, ENTRY.EFFECTIVE);
  static final List<Field<?>> ALL =
      Stream.of(
              List.<Field<?>>of(ENTRY.ID, ENTRY.IS_FOLDER), PLACE, STAMP, CONTENT, TAGGING, DERIVED)
          .flatMap(List::stream)
          .toList();

  static final org.jooq.Condition PRESENT = ENTRY.MISSING_SINCE.isNull();

  private EntryRows() {}

  /** Selects what {@link #read} takes. */
  static SelectJoinStep<?> select(DSLContext dsl) {
    return dsl.select(FOLDER.PATH)
        .select(ALL)
        .from(ENTRY)
        .join(FOLDER)
        .on(FOLDER.ID.eq(ENTRY.FOLDER));
  }

  /** A condition whose placeholders take a {@link Place}. */
  static org.jooq.Condition atPlace() {
    return ENTRY.FOLDER.eq(arg(ENTRY.FOLDER)).and(ENTRY.NAME.eq(arg(ENTRY.NAME)));
  }

  static Entry read(Row row) throws SQLException {
    FilePath folderPath = row.path();
    long id = row.number();
    boolean folder = row.flag();
    Place place = new Place(row.number(), folderPath, row.text());
    Absence absence = new Absence(row.number(), row.flag(), row.number(), row.number());
    Entry entry =
        new Entry(
            place,
            folder,
            new FileStamp(row.number(), row.number(), row.number(), row.number(), row.number()),
            row.number(),
            new Content(
                row.hashOrNull(), Content.State.of(row.number()), row.number(), row.number()));
    entry.setAbsence(absence);
    String own = row.text();
    entry.setTagging(
        new Tagging(
            own.isEmpty() ? TagRecord.EMPTY : TagLine.parse(own),
            parseSeen(row.text()),
            Ledger.parse(row.text()),
            row.number(),
            row.flag()));
    entry.setDerivedText(row.text(), row.text());
    entry.markSaved(id);
    return entry;
  }

  static @Nullable Object[] place(Entry entry) {
    Absence absence = entry.absence();
    return new @Nullable Object[] {
      entry.place(),
      orNull(absence.since()),
      absence.holdsPlace(),
      orNull(absence.replacedIn()),
      orNull(absence.heir())
    };
  }

  static Object[] stamp(Entry entry) {
    FileStamp stamp = entry.stamp();
    return new Object[] {
      stamp.size(), stamp.mtime(), stamp.ctime(), stamp.inode(), stamp.birth(), entry.owner()
    };
  }

  static @Nullable Object[] content(Entry entry) {
    Content content = entry.content();
    return new @Nullable Object[] {
      content.hash(), content.state().code, content.since(), content.changedAt()
    };
  }

  static @Nullable Object[] tagging(Entry entry) {
    Tagging tagging = entry.tagging();
    Map<String, Object> seen = new TreeMap<>();
    tagging.seen().forEach((store, record) -> seen.put(store, TagLine.format(record)));
    return new @Nullable Object[] {
      tagging.own().isEmpty() ? null : TagLine.format(tagging.own()),
      seen.isEmpty() ? null : Json.write(seen),
      orNull(tagging.ledger().format()),
      tagging.taggedAt(),
      tagging.established()
    };
  }

  static @Nullable Object[] derived(Entry entry) {
    return new @Nullable Object[] {orNull(entry.sharedText()), orNull(entry.effectiveText())};
  }

  private static Map<String, TagRecord> parseSeen(String text) {
    if (text.isEmpty()) {
      return Map.of();
    }
    Map<String, TagRecord> seen = new TreeMap<>();
    ((Map<?, ?>) Json.parse(text))
        .forEach((store, line) -> seen.put((String) store, TagLine.parse((String) line)));
    return seen;
  }

  private static @Nullable Long orNull(long number) {
    return number == 0 ? null : number;
  }

  private static @Nullable String orNull(String text) {
    return text.isEmpty() ? null : text;
  }
}
