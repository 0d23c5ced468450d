package dev.tagd.index;

import static java.util.Objects.requireNonNull;

import dev.tagd.fs.Bytes;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.tag.BoundedCache;
import dev.tagd.tag.Json;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagLine;
import dev.tagd.tag.TagRecord;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jooq.Converter;
import org.jspecify.annotations.Nullable;

/** Converts between what columns hold and tagd's types. The build says which column has which. */
public final class Columns {
  private static final int REMEMBERED_LINEAGES = 64;

  private Columns() {}

  public static Converter<byte[], FilePath> path() {
    return Converter.ofNullable(
        byte[].class,
        FilePath.class,
        bytes -> new FilePath(Bytes.decode(bytes)),
        path -> Bytes.encode(path.text()));
  }

  /** For text that need not be UTF-8, such as a file's name. */
  public static Converter<byte[], String> bytesAsText() {
    return Converter.ofNullable(byte[].class, String.class, Bytes::decode, Bytes::encode);
  }

  public static Converter<byte[], ContentHash> hash() {
    return Converter.ofNullable(
        byte[].class, ContentHash.class, ContentHash::fromBytes, ContentHash::toBytes);
  }

  public static Converter<Integer, Boolean> flag() {
    return Converter.ofNullable(
        Integer.class, Boolean.class, number -> number != 0, set -> set ? 1 : 0);
  }

  public static Converter<Integer, Folder.State> folderState() {
    return byCode(Folder.State.class, state -> state.code);
  }

  public static Converter<Integer, Content.State> hashState() {
    return byCode(Content.State.class, state -> state.code);
  }

  public static Converter<Integer, MergeState> mergeState() {
    return byCode(MergeState.class, state -> state.code);
  }

  public static Converter<String, Problem.Kind> problemKind() {
    return Converter.ofNullable(
        String.class,
        Problem.Kind.class,
        label -> Problem.Kind.valueOf(label.toUpperCase(Locale.ROOT)),
        Problem.Kind::label);
  }

  public static Converter<String, TagKey> tagKey() {
    return Converter.ofNullable(String.class, TagKey.class, TagKey::new, TagKey::text);
  }

  /**
   * For a key that is read back. The driver would turn a byte that is not UTF-8 into ?, so such a
   * key is stored as JSON, after a capital, which no key has.
   */
  public static Converter<String, TagKey> exactTagKey() {
    return Converter.ofNullable(
        String.class,
        TagKey.class,
        text -> new TagKey(text.startsWith("J") ? (String) Json.parse(text.substring(1)) : text),
        key ->
            key.text().codePoints().anyMatch(Bytes::isRawByte)
                ? "J" + Json.quote(key.text())
                : key.text());
  }

  /** Tags in the syntax of a sidecar line. */
  public static Converter<String, TagRecord> tags() {
    return Converter.ofNullable(String.class, TagRecord.class, TagLine::parse, TagLine::format);
  }

  /** As {@link #tags}, but NULL stands for none. */
  public static Converter<@Nullable String, TagRecord> tagsOrNull() {
    return Converter.of(
        String.class,
        TagRecord.class,
        line -> line == null ? TagRecord.EMPTY : TagLine.parse(line),
        tags -> tags == null || tags.isEmpty() ? null : TagLine.format(tags));
  }

  public static Converter<@Nullable String, Ledger> ledger() {
    return Converter.of(
        String.class,
        Ledger.class,
        json -> json == null ? Ledger.EMPTY : Ledger.parse(json),
        ledger -> ledger == null || ledger.equals(Ledger.EMPTY) ? null : ledger.format());
  }

  public static Converter<@Nullable String, Lineage> lineage() {
    // A merge gives many files the same one.
    BoundedCache<String, Lineage> parsed = new BoundedCache<>(REMEMBERED_LINEAGES);
    BoundedCache<Lineage, String> formatted = new BoundedCache<>(REMEMBERED_LINEAGES);
    return Converter.of(
        String.class,
        Lineage.class,
        json -> json == null ? Lineage.NONE : parsed.get(json, Lineage::parse),
        lineage ->
            lineage == null || lineage.isEmpty() ? null : formatted.get(lineage, Lineage::format));
  }

  public static Converter<String, Doubt.Kind> doubtKind() {
    return Converter.ofNullable(
        String.class,
        Doubt.Kind.class,
        label -> Doubt.Kind.valueOf(label.toUpperCase(Locale.ROOT)),
        Doubt.Kind::label);
  }

  public static Converter<Integer, OutsideEdits.Kind> editKind() {
    return byCode(OutsideEdits.Kind.class, kind -> kind.code);
  }

  private static <E> Converter<Integer, E> byCode(Class<E> type, Function<E, Integer> code) {
    Map<Integer, E> constants = new HashMap<>();
    for (E constant : type.getEnumConstants()) {
      constants.put(code.apply(constant), constant);
    }
    return Converter.ofNullable(
        Integer.class, type, number -> requireNonNull(constants.get(number), "unknown code"), code);
  }
}
