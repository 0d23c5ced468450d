package dev.tagd.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tagd.tag.SyntaxException;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a PostgreSQL database is, in libpq's form: {@code
 * postgresql://USER:PASSWORD@HOST:PORT/DATABASE?NAME=VALUE}. No text that this class gives out has
 * the password, and so no error quotes the URL.
 *
 * @param host a name or address, or the folder of a Unix socket; empty for the usual such folder
 * @param tls the parameters that start with {@code ssl}
 */
public record HubUrl(
    String host,
    int port,
    String database,
    String user,
    Optional<String> password,
    Map<String, String> tls) {
  private static final Pattern URL =
      Pattern.compile(
          "(?s)postgres(?:ql)?://(?:([^:@/?]*)(?::([^/?]*))?@)?(?:\\[([^\\]]+)]|([^:@/?,\\[\\]]*))(?::(\\d{1,5}))?(?:/([^?@]*))?(?:\\?(.*))?");
  private static final List<String> TLS = List.of("sslmode", "sslrootcert", "sslcert", "sslkey");
  private static final List<String> OTHERS = List.of("host", "port", "dbname", "user", "password");
  private static final List<String> MODES =
      List.of("disable", "allow", "prefer", "require", "verify-ca", "verify-full");

  static HubUrl parse(String text, UnaryOperator<String> expand) {
    Matcher url = URL.matcher(text.strip());
    if (!url.matches()) {
      throw new SyntaxException(
          "expected postgresql://USER@HOST:PORT/DATABASE, with one host; write / ? and % in a password as %2F %3F and %25",
          1);
    }
    Map<String, String> parts = new HashMap<>();
    List<String> names = List.of("user", "password", "host", "host", "port", "dbname");
    for (int group = 1; group <= names.size(); group++) {
      if (url.group(group) != null && !url.group(group).isEmpty()) {
        parts.put(names.get(group - 1), decoded(url.group(group)));
      }
    }
    for (String parameter : url.group(7) == null ? new String[0] : url.group(7).split("&", -1)) {
      String name = parameter.replaceFirst("(?s)=.*", "");
      if (name.equals(parameter) || !(TLS.contains(name) || OTHERS.contains(name))) {
        throw new SyntaxException(
            "a parameter is unknown; use "
                + String.join(", ", TLS)
                + ", "
                + String.join(", ", OTHERS),
            1);
      }
      parts.put(name, decoded(parameter.substring(name.length() + 1)));
    }
    String port = parts.getOrDefault("port", "5432");
    if (!port.matches("\\d{1,5}")
        || Integer.parseInt(port) > 65_535
        || !MODES.contains(parts.getOrDefault("sslmode", "disable"))) {
      throw new SyntaxException(
          "the port must be a number up to 65535, and sslmode one of " + String.join(", ", MODES),
          1);
    }
    String user = parts.getOrDefault("user", System.getProperty("user.name", ""));
    Map<String, String> tls = new TreeMap<>(parts);
    tls.keySet().retainAll(TLS);
    tls.replaceAll(
        (name, value) ->
            name.equals("sslmode") || value.equals("system") ? value : expand.apply(value));
    return new HubUrl(
        parts.getOrDefault("host", ""),
        Integer.parseInt(port),
        parts.getOrDefault("dbname", user),
        user,
        Optional.ofNullable(parts.get("password")),
        tls);
  }

  public boolean isSocket() {
    return host.isEmpty() || host.startsWith("/");
  }

  /** Away from this machine, the server must prove who it is, unless the URL says otherwise. */
  public String sslMode() {
    boolean loopback = host.matches("(?i)localhost|::1|127(\\.\\d{1,3}){3}");
    return isSocket()
        ? "disable"
        : tls.getOrDefault("sslmode", loopback ? "prefer" : "verify-full");
  }

  @Override
  public String toString() {
    return user
        + "@"
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + port
        + "/"
        + database;
  }

  private static String decoded(String text) {
    try {
      return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException quotesTheText) {
      throw new SyntaxException("a % is not followed by two hex digits; write % itself as %25", 1);
    }
  }
}
