package dev.tagd.cli;

import dev.tagd.app.App;
import dev.tagd.daemon.Logging;
import dev.tagd.fs.Os;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicBoolean;

/** Sets the libraries up for a quick start, before any of them is loaded. */
final class Libraries {
  private static final AtomicBoolean STARTED = new AtomicBoolean();

  private Libraries() {}

  /** Names the JDK's own provider of sockets, which spares it a search through every jar. */
  static void prepareSockets() {
    String provider =
        Os.MAC ? "sun.nio.ch.KQueueSelectorProvider" : "sun.nio.ch.EPollSelectorProvider";
    if (Class.forName(Object.class.getModule(), provider) != null) {
      System.getProperties().putIfAbsent("java.nio.channels.spi.SelectorProvider", provider);
    }
  }

  /**
   * Says what to do about a failure, if it is that SQLite's or JNA's native code cannot be loaded.
   */
  static Optional<String> explain(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      // A class that failed to load once only quotes that error afterwards.
      if (cause.toString().contains("UnsatisfiedLinkError")
          || cause.toString().contains("NativeLibraryNotFoundException")) {
        return Optional.of(
            "cannot load a native library for "
                + System.getProperty("os.arch")
                + " ("
                + String.valueOf(cause.getMessage()).lines().findFirst().orElse("")
                + "); install tagd where programs may run, or name such a folder with TAGD_JAVA_OPTS=-Djava.io.tmpdir=DIR");
      }
    }
    return Optional.empty();
  }

  static void prepare(boolean logging, boolean index) {
    Properties properties = System.getProperties();
    properties.putIfAbsent("org.jooq.no-logo", "true");
    properties.putIfAbsent("org.jooq.no-tips", "true");
    properties.putIfAbsent(
        "org.jooq.log.org.jooq.impl.DefaultExecuteContext.logVersionSupport", "ERROR");
    properties.putIfAbsent("slf4j.internal.verbosity", "WARN");
    if (!logging) {
      properties.putIfAbsent("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
    } else {
      // Were the loader below to start SLF4J, the log could be configured before it exists.
      Logging.silence();
    }
    // Loaded from the installation, native code need not be unpacked into a folder that may be
    // noexec.
    String home = System.getProperty("tagd.home");

    String cpu = System.getProperty("os.arch", "").replace("amd64", "x86_64");
    if (home != null && !Files.exists(Path.of("/lib/ld-musl-" + cpu + ".so.1"))) {
      properties.putIfAbsent(
          "org.sqlite.lib.path",
          home + "/lib/org/sqlite/native/" + (Os.MAC ? "Mac/" : "Linux/") + cpu);
      properties.putIfAbsent(
          "jna.boot.library.path",
          home + "/lib/com/sun/jna/" + (Os.MAC ? "darwin-" : "linux-") + cpu.replace('_', '-'));
    }
    if (index && STARTED.compareAndSet(false, true)) {
      Thread loader = new Thread(App::preload, "load");
      // Whatever fails here fails again, and is reported, where it is needed.
      loader.setUncaughtExceptionHandler((thread, failure) -> {});
      loader.setDaemon(true);
      loader.start();
    }
  }
}
