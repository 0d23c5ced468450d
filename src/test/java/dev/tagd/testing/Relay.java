package dev.tagd.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tagd.daemon.work.Worker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/** Passes TCP on to a port on loopback, and can fail as a network does. */
public final class Relay implements AutoCloseable {
  private final ServerSocket listener =
      Sandbox.io(() -> new ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final AtomicLong bytesSent = new AtomicLong();
  private final int target;
  private volatile Function<String, Fate> rule = request -> Fate.PASS;
  private volatile CompletableFuture<Void> released = new CompletableFuture<>();

  /** What happens to something that the client sends. */
  public enum Fate {
    PASS,
    /** The connection breaks before the server has it. */
    CUT,
    /** The server gets it, and the client never gets an answer. */
    LOSE_ANSWER,
    /** It is dropped, and nothing tells the client. */
    SWALLOW,
    /** It waits for {@link #release}. */
    HOLD
  }

  public Relay(int target) {
    this.target = target;
    inThread(
        () -> {
          while (true) {
            connect(listener.accept());
          }
        });
  }

  public int port() {
    return listener.getLocalPort();
  }

  /** How much clients have sent. */
  public long bytesSent() {
    return bytesSent.get();
  }

  /** The rule is given what the client sends, as text. */
  public void decide(Function<String, Fate> byRequest) {
    rule = byRequest;
  }

  public void release() {
    CompletableFuture<Void> held = released;
    released = new CompletableFuture<>();
    held.complete(null);
  }

  public void mend() {
    decide(request -> Fate.PASS);
    release();
  }

  /** Breaks all connections, and any new ones. */
  public void cut() {
    decide(request -> Fate.CUT);
    sockets.forEach(this::close);
  }

  @Override
  public void close() {
    cut();
    release();
    Sandbox.io(
        () -> {
          listener.close();
          return listener;
        });
  }

  private void connect(Socket client) {
    inThread(
        () -> {
          try (client;
              Socket server = new Socket(InetAddress.getLoopbackAddress(), target)) {
            sockets.add(client);
            client.setTcpNoDelay(true);
            server.setTcpNoDelay(true);
            CompletableFuture<Void> answered = new CompletableFuture<>();
            inThread(
                () -> {
                  try (client) {
                    return server.getInputStream().transferTo(client.getOutputStream());
                  } finally {
                    answered.complete(null);
                  }
                });
            pass(client, server);
            server.shutdownOutput();
            return answered.join();
          } finally {
            sockets.remove(client);
          }
        });
  }

  private void pass(Socket client, Socket server) throws IOException {
    byte[] block = new byte[1 << 16];
    for (int length = client.getInputStream().read(block);
        length > 0;
        length = client.getInputStream().read(block)) {
      bytesSent.addAndGet(length);
      CompletableFuture<Void> held = released;
      Fate fate = rule.apply(new String(block, 0, length, UTF_8));
      if (fate == Fate.HOLD) {
        held.join();
      }
      if (fate == Fate.CUT || fate == Fate.LOSE_ANSWER) {
        client.close();
      }
      if (fate != Fate.CUT && fate != Fate.SWALLOW) {
        server.getOutputStream().write(block, 0, length);
      }
      if (client.isClosed()) {
        return;
      }
    }
  }

  private void close(Socket socket) {
    Sandbox.io(
        () -> {
          socket.close();
          return socket;
        });
  }

  /** The work ends with an exception when its socket is closed, which nobody need hear of. */
  private static void inThread(Callable<?> work) {
    Worker.threads("relay").newThread(new java.util.concurrent.FutureTask<>(work)).start();
  }
}
