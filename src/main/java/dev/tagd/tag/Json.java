package dev.tagd.tag;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * JSON as plain Java values: strings, lists, maps, and {@link Raw} for everything else. Writing
 * escapes unpaired surrogates, which is how bytes that are not UTF-8 travel in a name.
 */
public final class Json {
  /** Stands for JSON's null. */
  public static final Raw NULL = new Raw("null");

  private static final int MAX_NESTING = 100;

  /** A number, {@code true}, {@code false} or {@code null}, or any text that is already JSON. */
  public record Raw(String text) {}

  /** A value, and the offset just after it. */
  public record Parsed(Object value, int end) {}

  private Json() {}

  /** Parses text that holds one value and nothing else. */
  public static Object parse(String text) {
    Parsed parsed = parseAt(text, 0);
    if (!text.substring(parsed.end()).isBlank()) {
      throw new SyntaxException("unexpected text after the JSON value", parsed.end() + 1);
    }
    return parsed.value();
  }

  /** Parses the string, list or map that starts at an offset. */
  public static Parsed parseAt(String text, int start) {
    if (text.startsWith("\"", start)) {
      int end = start + 1;
      while (end < text.length()
          && text.charAt(end) >= ' '
          && text.charAt(end) != '"'
          && text.charAt(end) != '\\') {
        end++;
      }
      if (text.startsWith("\"", end)) {
        return new Parsed(text.substring(start + 1, end), end + 1);
      }
    }
    return Parser.parseAt(text, start);
  }

  /** Compact JSON for a string, number, boolean, {@link Raw}, collection or map. */
  public static String write(@Nullable Object value) {
    if (value instanceof String text) {
      return quote(text);
    }
    if (value instanceof Raw raw) {
      return raw.text();
    }
    if (value instanceof Collection<?> items) {
      return items.stream().map(Json::write).collect(Collectors.joining(",", "[", "]"));
    }
    if (value instanceof Map<?, ?> fields) {
      StringJoiner out = new StringJoiner(",", "{", "}");
      fields.forEach((name, field) -> out.add(write(name) + ":" + write(field)));
      return out.toString();
    }
    if (value == null || value instanceof Number || value instanceof Boolean) {
      return String.valueOf(value);
    }
    throw new IllegalArgumentException("not a JSON value: " + value.getClass());
  }

  /** An ordered map from names and values in turn. */
  public static Map<String, Object> object(Object... namesAndValues) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      fields.put((String) namesAndValues[i], namesAndValues[i + 1]);
    }
    return fields;
  }

  public static String quote(String text) {
    StringBuilder out = new StringBuilder(text.length() + 2).append('"');
    for (int at = 0; at < text.length(); ) {
      int point = text.codePointAt(at);
      at += Character.charCount(point);
      switch (point) {
        case '"' -> out.append("\\\"");
        case '\\' -> out.append("\\\\");
        case '\n' -> out.append("\\n");
        case '\r' -> out.append("\\r");
        case '\t' -> out.append("\\t");
        default -> {
          if (isUnprintable(point)) {
            out.append("\\u").append(HexFormat.of().toHexDigits((char) point));
          } else {
            out.appendCodePoint(point);
          }
        }
      }
    }
    return out.append('"').toString();
  }

  /** Whether a character is a control, a line break, or half of a surrogate pair. */
  public static boolean isUnprintable(int point) {
    return Character.isISOControl(point)
        || point == 0x2028
        || point == 0x2029
        || point == 0xfeff
        || (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE);
  }

  /** Apart, so that Jackson is loaded only when a value needs it. */
  private static final class Parser {
    private static final JsonFactory FACTORY =
        JsonFactory.builder()
            .streamReadConstraints(
                StreamReadConstraints.builder().maxNestingDepth(MAX_NESTING + 1).build())
            .build();

    static Parsed parseAt(String text, int start) {
      try (JsonParser parser = FACTORY.createParser(text.substring(start))) {
        parser.nextToken();
        Object value = read(parser, 1, start);
        return new Parsed(value, start + (int) parser.currentLocation().getCharOffset());
      } catch (JsonProcessingException e) {
        String reason =
            e.getOriginalMessage()
                .replaceFirst("(?s)\\s*\\((start marker|for \\w+ starting).*", "");
        throw new SyntaxException("bad JSON: " + reason, start + 1);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private static Object read(JsonParser parser, int depth, int start) throws IOException {
      JsonToken token = parser.currentToken();
      if (token == null) {
        throw new SyntaxException("a JSON value is missing", start + 1);
      }
      if (token.isStructStart() && depth > MAX_NESTING) {
        throw new SyntaxException("JSON is nested more than " + MAX_NESTING + " deep", start + 1);
      }
      if (token == JsonToken.START_ARRAY) {
        List<Object> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          items.add(read(parser, depth + 1, start));
        }
        return items;
      }
      if (token == JsonToken.START_OBJECT) {
        Map<String, Object> fields = new LinkedHashMap<>();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
          String name = parser.currentName();
          parser.nextToken();
          fields.put(name, read(parser, depth + 1, start));
        }
        return fields;
      }
      return token == JsonToken.VALUE_STRING ? parser.getText() : new Raw(parser.getText());
    }
  }
}
