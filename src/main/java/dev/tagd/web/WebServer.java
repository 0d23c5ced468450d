package dev.tagd.web;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.tagd.config.ConfigException;
import dev.tagd.config.Listen;
import dev.tagd.config.Locations;
import dev.tagd.daemon.work.Worker;
import dev.tagd.fs.Reasons;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Serves the page on loopback. Each request has a thread of its own. */
public final class WebServer implements AutoCloseable {
  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool(Worker.threads("page"));
  private final Guard guard = new Guard();
  private final Routes routes;

  static {
    // Otherwise each answer waits 40 ms between its head and its body.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
    System.getProperties().putIfAbsent("java.awt.headless", "true");
  }

  /** {@code faults} is told of what is tagd's own fault. */
  public WebServer(
      Listen listen, Locations locations, CommandRunner commands, Consumer<Throwable> faults) {
    try {
      InetAddress host = InetAddress.getByName(listen.host());
      if (!host.isLoopbackAddress()) {
        throw new ConfigException(
            "the page listens only on loopback, such as 127.0.0.1; to reach it from another machine, use ssh -L");
      }
      server = HttpServer.create(new InetSocketAddress(host, listen.port()), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot listen on " + listen + ": " + Reasons.of(e) + "; choose another with --listen",
          e);
    }
    routes = new Routes(locations, new Backend(locations, commands, threads), faults);
    server.setExecutor(threads);
    server.createContext("/", this::serve);
    server.start();
  }

  /** With the token. */
  public String address() {
    return addressWith(guard.token());
  }

  /** An address that works once, for starting a browser. */
  public String addressForOneUse() {
    return addressWith(guard.ticket());
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdown();
    try {
      // Work that is cut off after this is safe, but a write would stay pending.
      threads.awaitTermination(3, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private String addressWith(String token) {
    InetAddress host = server.getAddress().getAddress();
    return "http://"
        + (host.getHostAddress().contains(":") ? "[::1]" : host.getHostAddress())
        + ":"
        + server.getAddress().getPort()
        + "/?token="
        + token;
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      Reply reply = answer(exchange);
      try (InputStream body = reply.body()) {
        Guard.HEADERS.forEach(exchange.getResponseHeaders()::set);
        reply.headers().forEach(exchange.getResponseHeaders()::set);
        boolean empty = reply.length() == 0 || exchange.getRequestMethod().equals("HEAD");
        exchange.sendResponseHeaders(reply.status(), empty ? -1 : reply.length());
        if (!empty) {
          body.transferTo(exchange.getResponseBody());
        }
      }
    }
  }

  private Reply answer(HttpExchange exchange) throws IOException {
    try {
      PageRequest request = PageRequest.of(exchange);
      if (!request.method().matches("GET|HEAD|POST")) {
        return Reply.text(405, "The page takes only GET, HEAD and POST.")
            .with("Allow", "GET, HEAD, POST");
      }
      Optional<Reply> early = guard.check(request);
      return early.isPresent()
          ? early.get()
          : routes.answer(request.withForm(exchange.getRequestBody()));
    } catch (Refusal e) {
      return Reply.text(e.status, String.valueOf(e.getMessage()));
    }
  }
}
