package dev.tagd.cli;

import dev.tagd.config.RememberedRoots;
import dev.tagd.engine.IndexWriter;
import dev.tagd.fs.FilePath;
import dev.tagd.index.Index;
import dev.tagd.index.Problem;
import dev.tagd.query.Sizes;
import dev.tagd.scan.CatchUp;
import dev.tagd.tag.Json;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Bring the index up to date with the disk. Writes nothing into a tree.",
    footer = {"", "Example: tagd scan ~/Pictures"})
final class ScanCommand implements Subcommand {
  private static final Set<Problem.Kind> ERRORS =
      EnumSet.of(
          Problem.Kind.READ,
          Problem.Kind.HASH,
          Problem.Kind.SIDECAR,
          Problem.Kind.ATTRIBUTE,
          Problem.Kind.RULES,
          Problem.Kind.CORRUPTION);

  @Parameters(
      paramLabel = "DIR",
      description = "Folders to scan, else all roots. One that is in no root becomes one.")
  List<String> folders = new ArrayList<>();

  @Option(
      names = "--verify",
      description =
          "Read every file again, and report content that changed under an unchanged mtime.")
  boolean verify;

  @Override
  public void run(Session session) {
    List<FilePath> paths = Arguments.folders(session, folders);
    IndexWriter indexWriter = session.indexWriter();
    long filesBefore = session.scanner().hashing().progress().files();
    long bytesBefore = session.scanner().hashing().progress().bytes();
    if (indexWriter
        .lock()
        .hold(
            () ->
                new RememberedRoots(session.locations().state())
                    .add(paths, session.settings().roots()))) {
      session.reload();
    }
    if (session.settings().roots().all().isEmpty()) {
      session.console().warn("there are no roots yet; name a folder, as in tagd scan DIR");
    }
    if (verify) {
      try (Index index = session.snapshot()) {
        index.checkIntegrity();
      }
    }
    CatchUp.Result result = session.catchUp(paths, verify);
    long errors = report(session, paths, result);
    long files = session.scanner().hashing().progress().files() - filesBefore;
    long bytes = session.scanner().hashing().progress().bytes() - bytesBefore;
    session
        .console()
        .line(
            session.json()
                ? Json.write(
                    Json.object(
                        "files",
                        result.files(),
                        "hashed_files",
                        files,
                        "hashed_bytes",
                        bytes,
                        "errors",
                        errors))
                : count(result.files(), "file")
                    + ", "
                    + files
                    + " hashed ("
                    + Sizes.format(bytes)
                    + "), "
                    + count(errors, "error"));
  }

  static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** Tells of what a scan of some folders, or of all, could not read. Returns how many errors. */
  static long report(Session session, List<FilePath> folders, CatchUp.Result result) {
    List<String> errors = new ArrayList<>();
    for (Problem problem : session.indexWriter().read(index -> index.problems().all())) {
      boolean within =
          folders.isEmpty()
              || problem.kind() == Problem.Kind.RULES
              || folders.stream().anyMatch(folder -> folder.contains(problem.path()));
      if (within && ERRORS.contains(problem.kind())) {
        errors.add(problem.message());
      } else if (within && problem.kind() == Problem.Kind.OFFLINE) {
        session.console().warn(problem.message());
      }
    }
    result.unsettled().stream()
        .filter(path -> !session.settings().roots().isMetadata(path.name()))
        .forEach(path -> errors.add("cannot hash " + path + ": it keeps changing"));
    errors.forEach(session::fail);
    return errors.size();
  }
}
