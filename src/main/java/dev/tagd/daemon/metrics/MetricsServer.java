package dev.tagd.daemon.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.tagd.config.Listen;
import dev.tagd.daemon.work.Worker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** Serves {@code /metrics} and {@code /healthz}, and nothing else. */
final class MetricsServer implements AutoCloseable {
  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool(Worker.threads("http"));
  private final Listen listen;

  static {
    // A slow client holds one thread of its own, and only for so many seconds.
    Map.of(
            "sun.net.httpserver.maxReqTime",
            "10",
            "sun.net.httpserver.maxRspTime",
            "30",
            "sun.net.httpserver.timerMillis",
            "5000",
            "jdk.httpserver.maxConnections",
            "256")
        .forEach(System.getProperties()::putIfAbsent);
  }

  /** {@code unhealthy} says what is wrong with the daemon, if anything. */
  MetricsServer(Listen listen, Metrics metrics, Supplier<Optional<String>> unhealthy)
      throws IOException {
    this.listen = listen;
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByName(listen.host()), listen.port()), 0);
    server.setExecutor(threads);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            serve(exchange, metrics, unhealthy);
          }
        });
    server.start();
  }

  Listen configured() {
    return listen;
  }

  /** As {@code host:port}, with the port that was picked. */
  String address() {
    return new Listen(listen.host(), server.getAddress().getPort(), true).toString();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private static void serve(
      HttpExchange exchange, Metrics metrics, Supplier<Optional<String>> unhealthy)
      throws IOException {
    String path = exchange.getRequestURI().getRawPath();
    if (!path.equals("/metrics") && !path.equals("/healthz")) {
      reply(exchange, 404, "not found\n");
    } else if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
      exchange.getResponseHeaders().set("Allow", "GET, HEAD");
      reply(exchange, 405, "method not allowed\n");
    } else if (path.equals("/metrics")) {
      reply(exchange, 200, metrics.scrape());
    } else {
      Optional<String> wrong = unhealthy.get();
      reply(exchange, wrong.isEmpty() ? 200 : 503, wrong.orElse("ok") + "\n");
    }
  }

  private static void reply(HttpExchange exchange, int status, String text) throws IOException {
    byte[] body = text.getBytes(UTF_8);
    boolean head = exchange.getRequestMethod().equals("HEAD");
    exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
    exchange.sendResponseHeaders(status, head ? -1 : body.length);
    if (!head) {
      exchange.getResponseBody().write(body);
    }
  }
}
