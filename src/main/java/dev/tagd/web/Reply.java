package dev.tagd.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;

/** An answer. Whoever sends it closes the body. */
record Reply(int status, Map<String, String> headers, long length, InputStream body) {
  static Reply of(int status, String type, byte[] bytes) {
    return new Reply(
        status, Map.of("Content-Type", type), bytes.length, new ByteArrayInputStream(bytes));
  }

  static Reply text(int status, String text) {
    return of(status, "text/plain; charset=utf-8", text.getBytes(UTF_8));
  }

  Reply with(String header, String value) {
    Map<String, String> all = new HashMap<>(headers);
    all.put(header, value);
    return new Reply(status, all, length, body);
  }
}
