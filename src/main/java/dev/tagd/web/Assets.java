package dev.tagd.web;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;

/** The page's own scripts, styles and icons. Nothing comes from the network. */
final class Assets {
  private static final Map<String, String> TYPES =
      Map.of(
          "js",
          "text/javascript; charset=utf-8",
          "css",
          "text/css; charset=utf-8",
          "svg",
          "image/svg+xml");

  private Assets() {}

  static Reply named(String name) {
    String resource =
        name.equals("htmx.js")
            ? "/META-INF/resources/webjars/htmx.org/2.0.8/dist/htmx.min.js"
            : name;
    try (InputStream in =
        name.matches("[a-z-]+\\.(js|css|svg)")
            ? Assets.class.getResourceAsStream(resource)
            : null) {
      if (in == null) {
        throw new Refusal(404, "There is no such page.");
      }
      return Reply.of(
          200, requireNonNull(TYPES.get(name.substring(name.indexOf('.') + 1))), in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
