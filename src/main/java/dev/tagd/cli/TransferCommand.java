package dev.tagd.cli;

import dev.tagd.config.ConfigException;
import dev.tagd.fs.FilePath;
import dev.tagd.reconcile.Step;
import dev.tagd.reconcile.Transfer;
import dev.tagd.tag.Json;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What mv, cp and ln have in common: their arguments are those of the shell's. */
abstract class TransferCommand implements Subcommand {
  @Parameters(
      arity = "2..*",
      paramLabel = "PATH",
      description = "Sources, and last the target or a folder to put them in.")
  List<String> paths;

  @Option(
      names = {"-f", "--force"},
      description = "Replace a file that is at the target.")
  boolean force;

  @Option(
      names = {"-n", "--dry-run"},
      description = "Print the steps, and take none.")
  boolean dryRun;

  @Option(
      names = {"-v", "--verbose"},
      description = "Print the steps that were taken.")
  boolean verbose;

  abstract Step.Kind kind();

  /** Why a folder cannot be a source, if it cannot. */
  abstract Optional<String> refusesFolders();

  static void print(Session session, Step step) {
    Console console = session.console();
    console.line(
        session.json()
            ? Json.write(
                Json.object(
                    "step",
                    step.kind().label(),
                    "from",
                    step.from().text(),
                    "to",
                    step.to().text()))
            : step.kind().label()
                + " "
                + console.path(step.from())
                + " -> "
                + console.path(step.to()));
  }

  @Override
  public void run(Session session) {
    String last = paths.get(paths.size() - 1);
    boolean intoFolder = Files.isDirectory(session.path(last).toPath());
    if (!intoFolder
        && (paths.size() > 2
            || (last.endsWith("/") && !Files.isDirectory(session.path(paths.get(0)).toPath())))) {
      throw new ConfigException(session.path(last) + " is not a folder");
    }
    Map<FilePath, Step> steps = new LinkedHashMap<>();
    for (String arg : paths.subList(0, paths.size() - 1)) {
      FilePath from = kind() == Step.Kind.COPY ? session.path(arg) : session.pathOfLink(arg);
      FilePath to =
          intoFolder
              ? session.path(last).child(session.pathOfLink(arg).name())
              : session.pathOfLink(last);
      Optional<String> refusal =
          Files.isDirectory(from.toPath()) ? refusesFolders() : Optional.empty();
      if (refusal.isPresent() || steps.putIfAbsent(to, new Step(kind(), from, to, force)) != null) {
        session.fail(
            "cannot "
                + kind().label()
                + " "
                + from
                + ": "
                + refusal.orElse("another source has the same name"));
      }
    }
    Transfer transfer = new Transfer(session.workspace(), session.failures());
    List<Step> done =
        dryRun
            ? transfer.check(List.copyOf(steps.values()))
            : transfer.run(List.copyOf(steps.values()));
    (dryRun || verbose || session.json() ? done : List.<Step>of())
        .forEach(step -> print(session, step));
  }

  @Command(
      description = "Move or rename, carrying tags.",
      footer = {"", "Example: tagd mv beach.jpg ~/Archive/"})
  static final class Mv extends TransferCommand {
    @Override
    Step.Kind kind() {
      return Step.Kind.MOVE;
    }

    @Override
    Optional<String> refusesFolders() {
      return Optional.empty();
    }
  }

  @Command(
      description = "Copy, carrying tags and times.",
      footer = {"", "Example: tagd cp -r holiday /media/stick/"})
  static final class Cp extends TransferCommand {
    @Option(
        names = {"-r", "-R", "-a"},
        description = "Copy folders too.")
    boolean recursive;

    @Override
    Step.Kind kind() {
      return Step.Kind.COPY;
    }

    @Override
    Optional<String> refusesFolders() {
      return recursive ? Optional.empty() : Optional.of("it is a folder; -r copies those");
    }
  }

  @Command(
      description = "Make hard links, carrying tags.",
      footer = {"", "Example: tagd ln beach.jpg best/"})
  static final class Ln extends TransferCommand {
    @Option(names = "-s", description = "Make symlinks.")
    boolean symbolic;

    @Override
    Step.Kind kind() {
      return symbolic ? Step.Kind.SYMLINK : Step.Kind.LINK;
    }

    @Override
    Optional<String> refusesFolders() {
      return symbolic ? Optional.empty() : Optional.of("a folder cannot have a hard link");
    }
  }
}
