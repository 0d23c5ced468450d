package dev.tagd.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import dev.tagd.app.App;
import dev.tagd.app.IndexedFile;
import dev.tagd.fs.FilePath;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** What a browser asks for. The parameters are those of the address, and then those of a form. */
record PageRequest(
    String method, String path, Headers headers, List<Map.Entry<String, String>> parameters) {
  private static final int MAX_FORM_BYTES = 1 << 20;

  /** Leaves the body unread. */
  static PageRequest of(HttpExchange exchange) {
    return new PageRequest(
        exchange.getRequestMethod(),
        String.valueOf(exchange.getRequestURI().getRawPath()),
        exchange.getRequestHeaders(),
        parse(Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "")));
  }

  PageRequest withForm(InputStream body) throws IOException {
    byte[] form = body.readNBytes(MAX_FORM_BYTES + 1);
    if (form.length > MAX_FORM_BYTES) {
      throw new Refusal(413, "The form is larger than 1 MiB.");
    }
    return new PageRequest(
        method,
        path,
        headers,
        Stream.concat(parameters.stream(), parse(new String(form, ISO_8859_1)).stream()).toList());
  }

  boolean isPost() {
    return method.equals("POST");
  }

  /** Empty if there is none. */
  String header(String name) {
    return Objects.requireNonNullElse(headers.getFirst(name), "");
  }

  /** Empty if there is none. */
  String text(String name) {
    return all(name).stream().findFirst().orElse("");
  }

  List<String> all(String name) {
    return parameters.stream()
        .filter(one -> one.getKey().equals(name))
        .map(Map.Entry::getValue)
        .toList();
  }

  /** 0 if it is no number. */
  long number(String name) {
    return text(name).matches("[0-9]{1,18}") ? Long.parseLong(text(name)) : 0;
  }

  /** Counts from 1. */
  int page() {
    return (int) Math.max(1, Math.min(Integer.MAX_VALUE, number("page")));
  }

  /** The folder that a view keeps to. */
  FilePath folder() {
    return FilePath.TOP.resolve(text("in"));
  }

  /** This address, with only some of its parameters. */
  Href keeping(String... names) {
    Href href = Href.of(path);
    for (String name : names) {
      href = href.with(name, text(name));
    }
    return href;
  }

  IndexedFile file(App app) {
    return file(app, text("file"));
  }

  static IndexedFile file(App app, String id) {
    return app.browsing().withId(id).orElseThrow(() -> Refusal.gone("That file"));
  }

  private static List<Map.Entry<String, String>> parse(String encoded) {
    List<Map.Entry<String, String>> parameters = new ArrayList<>();
    for (String pair : encoded.split("&", -1)) {
      int equals = pair.indexOf('=');
      // A NUL would end a word early on its way to the daemon.
      if (pair.matches("(?s).*(%(?!\\p{XDigit}{2})|%00|\\x00).*")) {
        throw new Refusal(400, "The address or the form is malformed.");
      }
      if (equals > 0) {
        parameters.add(
            Map.entry(
                Href.decode(pair.substring(0, equals)), Href.decode(pair.substring(equals + 1))));
      }
    }
    return parameters;
  }
}
