package dev.tagd.cli;

import static java.util.Objects.requireNonNull;

import dev.tagd.app.StateLock;
import dev.tagd.config.Locations;
import dev.tagd.config.Settings;
import dev.tagd.daemon.Daemon;
import dev.tagd.daemon.control.ControlSocket;
import dev.tagd.daemon.control.Request;
import dev.tagd.engine.IndexWriter;
import dev.tagd.engine.Observer;
import dev.tagd.engine.SettingsChange;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.Folders;
import dev.tagd.fs.Streams;
import dev.tagd.index.Database;
import dev.tagd.index.Index;
import dev.tagd.scan.CatchUp;
import dev.tagd.scan.ScanMode;
import dev.tagd.scan.TreeScanner;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** What one command has to work with, whether it runs in the daemon or without one. */
final class Session implements AutoCloseable {
  /** After so many tries for the lock, about a second, a command says that it is waiting. */
  private static final int PATIENCE = 40;

  private final @Nullable Daemon daemon;
  private final Request request;
  private final GlobalFlags flags;
  private final Locations locations;
  private final Console console;
  private final boolean json;
  private @Nullable Settings settings;
  private @Nullable StateLock lock;
  private @Nullable IndexWriter indexWriter;
  private @Nullable TreeScanner scanner;
  private final Set<String> lateFailures = new LinkedHashSet<>();
  private int exitCode;

  /** A daemon took the index while the command was waiting for it. */
  static final class DaemonStartedException extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  Session(
      @Nullable Daemon daemon, Request request, GlobalFlags flags, Console console, boolean json) {
    this.daemon = daemon;
    this.request = request;
    this.flags = flags;
    this.locations = flags.locations(request);
    this.console = console;
    this.json = json;
    FilePath config =
        daemon == null ? locations.config() : daemon.indexWriter().settings().locations().config();
    if (locations.named() && !config.equals(locations.config())) {
      console.warn(
          "the running daemon uses " + config + ", so " + locations.config() + " is not read");
    }
  }

  Optional<Daemon> daemon() {
    return Optional.ofNullable(daemon);
  }

  Request request() {
    return request;
  }

  GlobalFlags flags() {
    return flags;
  }

  Locations locations() {
    return locations;
  }

  Console console() {
    return console;
  }

  boolean json() {
    return json;
  }

  Settings settings() {
    if (daemon != null) {
      return daemon.indexWriter().settings();
    }
    settings = settings == null ? Settings.load(locations) : settings;
    return settings;
  }

  /** A path from the command line, as the index would know it. */
  FilePath path(String arg) {
    return settings().roots().canonical(Folders.resolve(request.cwd(), arg));
  }

  /** As {@link #path}, but a final symlink stands for itself. */
  FilePath pathOfLink(String arg) {
    return settings().roots().canonicalOfLink(Folders.resolve(request.cwd(), arg));
  }

  /** A view of the index for reading, which takes no lock. The caller closes it. */
  Index snapshot() {
    return Index.snapshot(daemon != null ? settings().locations().state() : locations.state());
  }

  /** The index for writing. Without a daemon this waits for any other command that writes. */
  IndexWriter indexWriter() {
    if (daemon != null) {
      return daemon.indexWriter();
    }
    if (indexWriter == null) {
      lockIndex();
      // The roots may have changed during the wait.
      settings = Settings.load(locations);
      indexWriter =
          new IndexWriter(
              settings,
              new Observer() {
                @Override
                public void notice(String message) {
                  console.warn(message);
                }
              });
      scanner = new TreeScanner(indexWriter);
      indexWriter.hurry();
      SettingsChange.adopt(indexWriter, settings);
    }
    return indexWriter;
  }

  TreeScanner scanner() {
    indexWriter();
    return daemon != null ? daemon.scanner() : requireNonNull(scanner);
  }

  /** Takes in a change to the remembered roots. */
  void reload() {
    if (daemon != null) {
      daemon.reload();
    } else {
      settings = Settings.load(locations);
      SettingsChange.adopt(indexWriter(), settings);
    }
  }

  /** Brings the index up to date with some folders, or with all roots, hashes included. */
  CatchUp.Result catchUp(List<FilePath> folders, boolean verify) {
    IndexWriter open = indexWriter();
    LongSupplier pass =
        () ->
            scanner()
                .pass(verify ? ScanMode.VERIFY : ScanMode.NORMAL)
                .run(
                    folders.isEmpty()
                        ? CatchUp.everything(open)
                        : CatchUp.under(open.settings().roots(), folders));
    try (Progress progress = new Progress(console)) {
      CatchUp.Result result =
          CatchUp.run(scanner(), daemon == null ? pass : () -> daemon.scan(pass), progress);
      daemon().ifPresent(Daemon::recount);
      return result;
    }
  }

  /** Sets a corrupt index aside, and builds a new one. */
  void rebuildIndex() {
    if (daemon != null) {
      daemon.replaceCorruptIndex();
    } else {
      lockIndex();
      console.warn(
          Database.describeSetAside(
              indexWriter != null
                  ? indexWriter.replaceIndex(true).orElseThrow()
                  : Database.setAside(locations.state())));
      SettingsChange.adopt(indexWriter(), settings());
    }
    catchUp(List.of(), false);
  }

  /** Reports that one path failed. The command goes on. */
  void fail(String message) {
    console.warn(message);
    raiseExitCode(Cli.FAILED);
  }

  /** Keeps failures until the command ends, for work that must not wait on a slow reader. */
  BiConsumer<FilePath, String> failures() {
    return (path, message) -> lateFailures.add(message);
  }

  void raiseExitCode(int code) {
    exitCode = Math.max(exitCode, code);
  }

  int exitCode() {
    return lateFailures.isEmpty() ? exitCode : Math.max(exitCode, Cli.FAILED);
  }

  /** Runs another command with the same config and state, and returns its exit code. */
  int execute(List<String> args, FilePath cwd, InputStream in) {
    console.finish();
    List<String> all = new ArrayList<>(List.of("--state", locations.state().text()));
    all.addAll(locations.named() ? List.of("--config", locations.config().text()) : List.of());
    all.addAll(args);
    return Main.execute(
        new Request(
            request.version(),
            all,
            cwd,
            request.environment(),
            request.terminal(),
            request.errorTerminal()),
        new Streams(in, console.streams().out(), console.streams().error()));
  }

  @Override
  public void close() {
    lateFailures.forEach(console::warn);
    try {
      if (scanner != null) {
        scanner.close();
      }
    } finally {
      if (lock != null) {
        lock.close();
      }
    }
  }

  private void lockIndex() {
    settings();
    locations.createState();
    for (int tries = 0; lock == null; tries++) {
      lock = StateLock.tryIndex(locations.state()).orElse(null);
      if (lock == null && ControlSocket.isAnswered(locations.state())) {
        throw new DaemonStartedException();
      }
      if (lock == null) {
        StateLock.pause();
      }
      if (lock == null && tries == PATIENCE) {
        console.warn("waiting for another tagd command to finish");
      }
    }
  }
}
