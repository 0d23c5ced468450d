package dev.tagd.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Lets in only the person who started tagd ui: no other user of the machine, and no other site in
 * their browser.
 */
final class Guard {
  /** On every answer, unless it has its own. */
  static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
              "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; media-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
          "X-Content-Type-Options", "nosniff",
          "Cross-Origin-Resource-Policy", "same-origin",
          "Cross-Origin-Opener-Policy", "same-origin",
          "Referrer-Policy", "same-origin",
          "Cache-Control", "no-store");

  /** A name in the DNS could be anybody's. The port is free, as ssh may forward another. */
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)(localhost|127(\\.[0-9]{1,3}){3}|\\[::1])(:[0-9]{1,5})?");

  private final String token = newSecret();
  private final String ticket = newSecret();
  private final AtomicBoolean ticketUsed = new AtomicBoolean();

  String token() {
    return token;
  }

  /** Stands for the token once. It is for a command line, which other users can read. */
  String ticket() {
    return ticket;
  }

  /**
   * Empty if the request may go on. Otherwise a refusal, or the answer that turns the token into a
   * cookie.
   */
  Optional<Reply> check(PageRequest request) {
    String host = request.header("Host");
    if (!LOOPBACK.matcher(host).matches()) {
      return refuse(
          "This page answers only as localhost or 127.0.0.1. From another machine, use ssh -L.");
    }
    String origin = request.header("Origin");
    if ((request.isPost() || !origin.isEmpty()) && !origin.equals("http://" + host)) {
      return refuse("Other sites may not use this page.");
    }
    // Cookies are shared among ports, so each port has a name of its own.
    String cookie = "tagd-" + host.replaceFirst(".*?(?::([0-9]+))?$", "$1") + "=";
    String given = request.text("token");
    if (!request.isPost()
        && (isSame(given, token) || (isSame(given, ticket) && !ticketUsed.getAndSet(true)))) {
      // Not a redirect: after a link from another site, the browser would not send a strict cookie
      // with it.
      return Optional.of(
          Reply.text(200, "")
              .with("Refresh", "0; url=" + Href.of("/").with("q", request.text("q")).text())
              .with("Set-Cookie", cookie + token + "; Path=/; HttpOnly; SameSite=Strict"));
    }
    if (!request.header("Sec-Fetch-Site").matches("|none|same-origin")) {
      return refuse("Other sites may not use this page. Paste its address into the address bar.");
    }
    return Stream.of(request.header("Cookie").split("; *", -1))
            .anyMatch(one -> isSame(one, cookie + token))
        ? Optional.empty()
        : refuse(
            "Open the address that tagd ui printed, with its token. Each start has a new one.");
  }

  private static Optional<Reply> refuse(String why) {
    return Optional.of(Reply.text(403, why));
  }

  private static boolean isSame(String given, String secret) {
    return MessageDigest.isEqual(given.getBytes(UTF_8), secret.getBytes(UTF_8));
  }

  private static String newSecret() {
    byte[] bytes = new byte[16];
    new SecureRandom().nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
