package dev.tagd.config;

import dev.tagd.tag.Json;
import dev.tagd.tag.SyntaxException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where metrics are served.
 *
 * @param chosen whether a person chose it, so that failing to listen there is an error
 */
public record Listen(String host, int port, boolean chosen) {
  static final Listen DEFAULT = new Listen("127.0.0.1", 9477, false);

  private static final Pattern ADDRESS =
      Pattern.compile("(?:\\[([^\\]]+)]|([^:\\s]*)):([0-9]{1,5})");

  /** Reads {@code HOST:PORT}; "off" gives nothing. Without a host it is loopback. */
  public static Optional<Listen> parse(String text) {
    if (text.strip().equalsIgnoreCase("off")) {
      return Optional.empty();
    }
    Matcher address = ADDRESS.matcher(text.strip());
    if (!address.matches() || Integer.parseInt(address.group(3)) > 65_535) {
      throw new SyntaxException(
          Json.quote(text) + " is not HOST:PORT, such as 127.0.0.1:9477, or off", 1);
    }
    String host = address.group(1) != null ? address.group(1) : address.group(2);
    Listen listen =
        new Listen(host.isEmpty() ? DEFAULT.host : host, Integer.parseInt(address.group(3)), true);
    return Optional.of(listen.toString().equals(DEFAULT.toString()) ? DEFAULT : listen);
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
