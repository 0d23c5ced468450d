package dev.tagd.cli;

import dev.tagd.config.Listen;
import dev.tagd.daemon.Daemon;
import dev.tagd.daemon.Logging;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Watch folders and keep their tags right, until Ctrl-C.",
    footer = {"", "Example: tagd run ~/Pictures ~/Backup"})
final class RunCommand implements Subcommand {
  /** What is cut off after this long is rolled back, and done again by the next start. */
  private static final Duration STOP_WITHIN = Duration.ofSeconds(3);

  @Parameters(
      paramLabel = "DIR",
      description = "Roots besides the config's. They are remembered until tagd forget.")
  List<String> folders = new ArrayList<>();

  @Option(
      names = "--metrics",
      paramLabel = "HOST:PORT|off",
      description = "Where to serve /metrics and /healthz. Port 0 picks a free one.")
  @Nullable String metrics;

  @Mixin Exclusions exclusions = new Exclusions();

  @Override
  public void run(Session session) {
    Optional<Listen> listen =
        metrics == null ? Optional.empty() : Arguments.parse("--metrics", metrics, Listen::parse);
    Daemon.Options options =
        new Daemon.Options(
            Arguments.folders(session, folders),
            exclusions.in(folders),
            configured -> metrics == null ? configured : listen,
            Long.MAX_VALUE,
            Cli::run);
    Logging.configure(
        session.console()::log, session.request().environment(), session.flags().debug());
    CompletableFuture<Daemon> daemon = new CompletableFuture<>();
    CompletableFuture<Boolean> stop = new CompletableFuture<>();
    for (String signal : List.of("TERM", "INT")) {
      Signals.on(
          signal,
          () -> {
            stop.complete(true);
            LockSupport.parkNanos(STOP_WITHIN.toNanos());
            Runtime.getRuntime().halt(0);
          });
    }
    Signals.on("HUP", () -> daemon.join().tryReload());
    try (Daemon running = Daemon.start(session.locations(), options)) {
      daemon.complete(running);
      stop.join();
    }
    LoggerFactory.getLogger(RunCommand.class).info("stopped");
  }
}
