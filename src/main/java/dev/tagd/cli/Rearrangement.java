package dev.tagd.cli;

import static java.util.Objects.requireNonNull;

import dev.tagd.config.ConfigException;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.hashindex.Address;
import dev.tagd.hashindex.Destinations;
import dev.tagd.hashindex.Lister;
import dev.tagd.hashindex.Listing;
import dev.tagd.hashindex.Plan;
import dev.tagd.reconcile.Step;
import dev.tagd.reconcile.Waves;
import dev.tagd.tag.SyntaxException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * What rearrange and linkto share: their options, and getting from a listing to a finished plan.
 */
final class Rearrangement {
  @Mixin ListingOptions options = new ListingOptions();

  @Option(
      names = "--mv",
      description = "Move, and remove further copies once their tags are merged.")
  boolean move;

  @Option(names = "-s", description = "Make symlinks.")
  boolean symlink;

  @Option(
      names = {"-n", "--dry-run"},
      description = "Print the plan, and do nothing.")
  boolean dryRun;

  @Option(names = "-q", description = "Do not print the steps.")
  boolean quiet;

  void run(
      Session session,
      Address reference,
      Address target,
      @Nullable Address destination,
      boolean force)
      throws IOException {
    if (move && symlink) {
      throw new ConfigException("choose one of --mv and -s");
    }
    if (destination != null
        && destination.host() != null
        && !destination.host().equals(target.host())) {
      throw new ConfigException("DST must be on the same machine as TARGET");
    }
    Plan plan;
    try (ListingSource source = new ListingSource(session, options)) {
      List<Listing> lines = source.all(reference, true);
      if (session.exitCode() != 0) {
        throw new IOException(
            "the listing of " + reference.describe() + " is incomplete, so nothing was done");
      }
      if (target.host() != null) {
        session.raiseExitCode(
            Math.min(Cli.BAD_INPUT, rearrangeRemotely(session, lines, target, destination)));
        return;
      }
      FilePath from = Arguments.folders(session, List.of(target.path())).get(0);
      FilePath to = destination == null ? from : session.path(destination.path());
      plan = plan(session, source.lister(), lines, from, to, force);
      Delegation.refresh(session, dryRun || plan.steps().isEmpty() ? List.of() : List.of(from, to));
    } catch (SyntaxException e) {
      throw new ConfigException(e.describe(reference.describe()));
    }
    plan.blocked()
        .forEach(
            path -> session.fail("cannot place a file at " + path + ": something else is there"));
    for (List<Step> wave : Waves.of(plan.steps())) {
      List<Step> steps = wave.stream().map(this::possible).toList();
      if (dryRun || !quiet) {
        steps.forEach(step -> TransferCommand.print(session, step));
      }
      if (!dryRun) {
        Delegation.transfer(session, steps);
      }
    }
  }

  private int rearrangeRemotely(
      Session session, List<Listing> lines, Address target, @Nullable Address destination)
      throws IOException {
    List<String> flags =
        Stream.of(
                move ? "--mv" : "",
                symlink ? "-s" : "",
                dryRun ? "-n" : "",
                quiet ? "-q" : "",
                session.json() ? "--json" : "")
            .filter(flag -> !flag.isEmpty())
            .toList();
    int code =
        options
            .remote(session)
            .rearrange(flags, lines, target, destination, session.console().streams());
    if (code > Cli.BAD_INPUT) {
      throw new IOException(
          "cannot rearrange "
              + target.describe()
              + ": the far command failed with exit code "
              + code);
    }
    return code;
  }

  private Plan plan(
      Session session,
      Lister lister,
      List<Listing> lines,
      FilePath from,
      FilePath to,
      boolean force)
      throws IOException {
    Map<FilePath, ContentHash> wanted =
        Destinations.of(lines, to, session.settings().roots()::isMetadata);
    Map<FilePath, ContentHash> files = new LinkedHashMap<>();
    lister.list(from, files::put);
    Set<ContentHash> available = new HashSet<>(files.values());
    Map<FilePath, Optional<ContentHash>> occupants = new HashMap<>();
    for (Map.Entry<FilePath, ContentHash> place : wanted.entrySet()) {
      FilePath path = place.getKey();
      FileStat stat = available.contains(place.getValue()) ? FileStat.of(path) : null;
      if (stat != null) {
        occupants.put(path, Optional.ofNullable(files.get(path)));
        // A symlink has the content only where symlinks are asked for: its target may be moved
        // away.
        if (!files.containsKey(path)
            && (stat.isFile() || (symlink && Files.isRegularFile(path.toPath())))) {
          lister.list(path, (file, hash) -> occupants.put(path, Optional.of(hash)));
        }
      }
    }
    files.values().removeIf(options.algorithm().hash(new byte[0])::equals);
    return new Plan(
        move ? Step.Kind.MOVE : symlink ? Step.Kind.SYMLINK : Step.Kind.LINK,
        files,
        wanted,
        occupants,
        force);
  }

  /** A move wants its content at further places too, even where a hard link cannot reach. */
  private Step possible(Step step) {
    return move && step.kind() == Step.Kind.LINK && device(step.from()) != device(step.to())
        ? new Step(Step.Kind.COPY, step.from(), step.to(), step.replace())
        : step;
  }

  private static long device(FilePath path) {
    FileStat stat = FileStat.orNull(path.parent(), true);
    return stat != null || path.isTop() ? requireNonNull(stat).device() : device(path.parent());
  }
}
