package dev.tagd.testing;

import dev.tagd.tag.Json;
import java.util.List;
import java.util.Map;

/** A JSON value, for tests to walk through. */
public record Node(Object value) {

  public Node get(String name) {
    return new Node(((Map<?, ?>) value).get(name));
  }

  public List<Node> list() {
    return ((List<?>) value).stream().map(Node::new).toList();
  }

  public List<String> texts() {
    return list().stream().map(Node::text).toList();
  }

  /** A string itself, anything else as JSON, and null for a field that is absent. */
  public String text() {
    return value == null || value instanceof String ? (String) value : Json.write(value);
  }

  public String text(String name) {
    return get(name).text();
  }

  public long number(String name) {
    return Long.parseLong(text(name));
  }
}
