package dev.tagd.state;

import dev.tagd.fs.ContentHash;
import dev.tagd.tag.TagLine;
import dev.tagd.tag.TagRecord;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * What undo needs to know of a change to one tag, besides what the file showed.
 *
 * @param shared whether the change was for the file's copies too
 * @param alone whether the file had the tag for itself alone
 * @param content the one that it was made on; null if the file had none
 * @param was what the content said of the tag, which the file may not have shown yet
 * @param position where the tag stood among the file's
 */
public record Reversal(
    boolean shared, boolean alone, @Nullable ContentKey content, TagRecord was, int position) {
  public String format() {
    return String.join(
        " ",
        Integer.toString(position),
        (shared ? "s" : "") + (alone ? "a" : ""),
        content == null ? "" : HexFormat.of().formatHex(content.hash().toBytes()),
        content == null ? "" : Long.toString(content.owner()),
        TagLine.format(was));
  }

  public static Reversal parse(String text) {
    String[] parts = text.split(" ", 5);
    return new Reversal(
        parts[1].contains("s"),
        parts[1].contains("a"),
        parts[2].isEmpty()
            ? null
            : new ContentKey(
                ContentHash.fromBytes(HexFormat.of().parseHex(parts[2])), Long.parseLong(parts[3])),
        TagLine.parse(parts[4]),
        Integer.parseInt(parts[0]));
  }
}
