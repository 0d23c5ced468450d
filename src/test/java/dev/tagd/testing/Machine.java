package dev.tagd.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What tests need from the machine, beyond a JDK. */
public final class Machine {
  private static final Set<Integer> PORTS_GIVEN = ConcurrentHashMap.newKeySet();

  private Machine() {}

  /** Skips the test without some programs. In CI, which installs them, that is a failure. */
  public static void requires(String... programs) {
    for (String program : programs) {
      require(find(program).isPresent(), program + " is not installed");
    }
  }

  public static void require(boolean condition, String lack) {
    if ("true".equals(System.getenv("CI"))) {
      assertThat(condition).as(lack).isTrue();
    }
    assumeTrue(condition, lack);
  }

  public static Optional<Path> find(String program) {
    return Arrays.stream((System.getenv("PATH") + ":/usr/sbin").split(":"))
        .map(folder -> Path.of(folder, program))
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** A file that another program wrote. These are not part of the project. */
  public static Path sample(String name) {
    Path sample =
        Path.of(System.getProperty("tagd.samples", "../shared/samples"), name)
            .toAbsolutePath()
            .normalize();
    assumeTrue(Files.exists(sample), "the samples of other programs' files are not at " + sample);
    return sample;
  }

  /** The path of a file among the tests' resources. */
  public static String resource(String name) {
    return Sandbox.io(() -> Path.of(Machine.class.getResource("/" + name).toURI()).toString());
  }

  /** Waits for an assertion to hold. */
  public static void eventually(org.awaitility.core.ThrowingRunnable assertion) {
    org.awaitility.Awaitility.await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(20))
        .atMost(Duration.ofSeconds(Long.getLong("tagd.wait", 60)))
        .untilAsserted(assertion);
  }

  public static String get(String address, String path) throws IOException {
    try (InputStream in = URI.create("http://" + address + path).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  public static int httpStatus(String address, String path) throws IOException {
    return ((java.net.HttpURLConnection)
            URI.create("http://" + address + path).toURL().openConnection())
        .getResponseCode();
  }

  /** The system may offer a port again while its first taker has yet to listen on it. */
  public static int freePort() throws IOException {
    while (true) {
      try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        if (PORTS_GIVEN.add(socket.getLocalPort())) {
          return socket.getLocalPort();
        }
      }
    }
  }
}
