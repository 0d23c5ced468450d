package dev.tagd.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tagd.app.IndexedFile;
import dev.tagd.fs.Reasons;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the bytes of an indexed file. */
final class Downloads {
  private static final Pattern RANGE = Pattern.compile("bytes=([0-9]{1,18})-");
  private static final int TEXT_BYTES = 16 << 10;

  private Downloads() {}

  /**
   * It is a download in a sandbox, so that nothing in it can run. An image or a player on the page
   * shows it all the same. Of the ranges, only that from an offset to the end is known, which is
   * what players ask for.
   */
  static Reply of(IndexedFile file, String range) {
    Matcher from = RANGE.matcher(range);
    long size = file.stamp().size();
    boolean partial = from.matches() && Long.parseLong(from.group(1)) < size;
    long start = partial ? Long.parseLong(from.group(1)) : 0;
    try {
      Reply reply =
          new Reply(
              partial ? 206 : 200,
              Map.of(
                  "Content-Type",
                  FileKind.mediaType(file),
                  "Content-Security-Policy",
                  "sandbox; default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'",
                  "Content-Disposition",
                  "attachment; filename*=UTF-8''"
                      + Href.encode(Show.name(file)).replace("+", "%20").replace("*", "%2A"),
                  "Accept-Ranges",
                  "bytes"),
              size - start,
              file.open(start));
      return partial
          ? reply.with("Content-Range", "bytes " + start + "-" + (size - 1) + "/" + size)
          : reply;
    } catch (IOException e) {
      throw new Refusal(404, Reasons.cannot("read", file.path(), e));
    }
  }

  /** The start of a file, if it is text. */
  static Optional<String> text(IndexedFile file) {
    try (InputStream in = file.open(0)) {
      String start = new String(in.readNBytes(TEXT_BYTES), UTF_8);
      long odd = start.chars().filter(c -> c == 0xfffd).count();
      return start.isBlank()
              || start.indexOf(0) >= 0
              || start.startsWith("%PDF")
              || odd > 1 + start.length() / 20
          ? Optional.empty()
          : Optional.of(
              start.replace("\r\n", "\n").replace("\t", "    ")
                  + (file.stamp().size() > TEXT_BYTES ? "\n…" : ""));
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
