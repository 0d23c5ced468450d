package dev.tagd.hub;

import dev.tagd.fs.Bytes;
import dev.tagd.fs.ContentHash;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.impl.DSL;

/** The statements of an exchange. Each takes a whole page of contents, as arrays. */
record Tables(DSLContext dsl, int machine) {
  /**
   * What the hub has for a content.
   *
   * @param mine this machine's location, if it has one
   * @param others how many other machines have one
   */
  record Row(String line, Optional<Location> mine, long others) {}

  /** See the table {@code location}. */
  record Location(int generation, int files, String paths) {}

  /**
   * Locks the contents in the order of their hashes, so that no two machines wait for each other,
   * and reads them.
   */
  List<Row> lockAndRead(List<ContentHash> sorted) {
    byte[][] hashes = bytes(sorted);
    dsl.execute(
        "INSERT INTO tagd.content AS c (hash) SELECT unnest({0}) ON CONFLICT (hash) DO UPDATE SET line = c.line WHERE false",
        array(hashes));
    return dsl.fetch(
            """
        SELECT left(c.line, {2}), l.generation, l.files, substr(l.paths, 1, {2}),
          (SELECT count(*) FROM tagd.location o WHERE o.hash = h.hash AND o.machine <> {1})
        FROM unnest({0}) WITH ORDINALITY AS h (hash, place)
        CROSS JOIN LATERAL (SELECT line FROM tagd.content WHERE hash = h.hash LIMIT 1) c
        LEFT JOIN LATERAL (SELECT * FROM tagd.location WHERE hash = h.hash AND machine = {1} LIMIT 1) l ON true
        ORDER BY h.place
        """,
            array(hashes), DSL.inline(machine), DSL.inline(SharedLine.MAX_LENGTH + 1))
        .map(
            row ->
                new Row(
                    row.get(0, String.class),
                    Optional.ofNullable(row.get(1, Integer.class))
                        .map(
                            generation ->
                                new Location(
                                    generation,
                                    row.get(2, int.class),
                                    Bytes.decode(row.get(3, byte[].class)))),
                    row.get(4, long.class)));
  }

  void setLines(Map<ContentHash, String> lines) {
    if (!lines.isEmpty()) {
      dsl.execute(
          "INSERT INTO tagd.content SELECT * FROM unnest({0}, {1}) ON CONFLICT (hash) DO UPDATE SET line = excluded.line",
          array(bytes(lines.keySet())), DSL.val(lines.values().toArray(String[]::new)));
    }
  }

  void setLocations(Map<ContentHash, Location> locations) {
    Collection<Location> all = locations.values();
    if (!all.isEmpty()) {
      dsl.execute(
          """
          INSERT INTO tagd.location (machine, hash, generation, files, paths) SELECT {0}, * FROM unnest({1}, {2}, {3}, {4})
          ON CONFLICT (hash, machine) DO UPDATE
          SET (generation, files, paths) = (excluded.generation, excluded.files, excluded.paths)
          """,
          DSL.inline(machine),
          array(bytes(locations.keySet())),
          DSL.val(all.stream().map(Location::generation).toArray(Integer[]::new)),
          DSL.val(all.stream().map(Location::files).toArray(Integer[]::new)),
          array(
              all.stream().map(location -> Bytes.encode(location.paths())).toArray(byte[][]::new)));
    }
  }

  /** A content that no machine has, and that has no tags, goes too. */
  void removeLocations(List<ContentHash> contents) {
    if (!contents.isEmpty()) {
      dsl.execute(
          "DELETE FROM tagd.location WHERE hash = ANY({0}) AND machine = {1}",
          array(bytes(contents)), DSL.inline(machine));
      dsl.execute(
          "DELETE FROM tagd.content c WHERE hash = ANY({0}) AND line = '' AND (SELECT count(*) FROM tagd.location WHERE hash = c.hash) = 0",
          array(bytes(contents)));
    }
  }

  /** Drops this machine, and tells those that have any of its contents. */
  void removeMachine() {
    dsl.execute(
        """
 SELECT count(*) FROM (SELECT 1 FROM tagd.content WHERE hash IN (SELECT hash FROM tagd.location WHERE machine + 0 = {0})
   ORDER BY hash FOR UPDATE) AS locked;
 INSERT INTO tagd.inbox SELECT other.machine, hash FROM tagd.location gone JOIN tagd.location other USING (hash)
   WHERE gone.machine + 0 = {0} AND other.machine <> {0} ON CONFLICT DO NOTHING;
 DELETE FROM tagd.content c USING tagd.location gone WHERE gone.machine + 0 = {0} AND gone.hash = c.hash AND c.line = ''
   AND NOT EXISTS (SELECT 1 FROM tagd.location WHERE hash = c.hash AND machine <> {0});
 DELETE FROM tagd.location WHERE machine + 0 = {0};
 DELETE FROM tagd.inbox WHERE machine = {0};
 DELETE FROM tagd.machine WHERE id = {0};
 SELECT pg_notify('tagd_' || id, '') FROM tagd.machine
 """,
        DSL.inline(machine));
  }

  void addFiles(long count) {
    if (count != 0) {
      dsl.execute("UPDATE tagd.machine SET files = files + ? WHERE id = ?", count, machine);
    }
  }

  /** Tells the other machines that have these contents. */
  void announce(List<ContentHash> contents) {
    if (!contents.isEmpty()) {
      dsl.fetch(
          """
          WITH holder AS (SELECT machine, hash FROM tagd.location WHERE hash = ANY({0}) AND machine <> {1}),
            queued AS (INSERT INTO tagd.inbox SELECT * FROM holder ON CONFLICT DO NOTHING)
          SELECT pg_notify('tagd_' || machine, '') FROM holder GROUP BY machine
          """,
          array(bytes(contents)), DSL.inline(machine));
    }
  }

  /** The lock shows that the machine is online, and goes with the connection. */
  int listen() {
    return dsl.execute(
        "LISTEN tagd_"
            + machine
            + "; SELECT pg_try_advisory_lock_shared("
            + Schema.LOCKS
            + ", "
            + machine
            + ")");
  }

  String away() {
    return Bytes.decode(
        dsl.fetchSingle("SELECT away FROM tagd.machine WHERE id = ?", machine)
            .get(0, byte[].class));
  }

  /** The next contents in this machine's inbox, as the hub has their hashes. */
  List<byte[]> inboxAfter(byte[] last, int limit) {
    return dsl.fetch(
            "SELECT hash FROM tagd.inbox WHERE machine = ? AND hash > ? ORDER BY hash LIMIT ?",
            machine,
            last,
            limit)
        .map(row -> row.get(0, byte[].class));
  }

  int acknowledge(List<byte[]> hashes) {
    return dsl.execute(
        "DELETE FROM tagd.inbox WHERE machine = {0} AND hash = ANY({1})",
        DSL.inline(machine), array(hashes.toArray(byte[][]::new)));
  }

  /** Some contents that this machine has not confirmed since it began to send everything again. */
  List<byte[]> unconfirmed(int generation, int limit) {
    return dsl.fetch(
            "SELECT hash FROM tagd.location WHERE machine + 0 = ? AND generation < ? LIMIT ?",
            machine,
            generation,
            limit)
        .map(row -> row.get(0, byte[].class));
  }

  private static byte[][] bytes(Collection<ContentHash> hashes) {
    return hashes.stream().map(ContentHash::toBytes).toArray(byte[][]::new);
  }

  /** jOOQ would spell each byte in octal, which takes five times the room. */
  private static Field<Object> array(byte[][] values) {
    StringJoiner text = new StringJoiner(",", "{", "}");
    for (byte[] value : values) {
      text.add("\\\\x" + HexFormat.of().formatHex(value));
    }
    return DSL.field("CAST({0} AS bytea[])", DSL.val(text.toString()));
  }
}
