package dev.tagd.cli;

import dev.tagd.app.Reconciler;
import dev.tagd.daemon.Daemon;
import dev.tagd.index.Journal;
import dev.tagd.index.Problem;
import dev.tagd.scan.CatchUp;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = "Catch up with the disk, merge tags across copies, and write the stores.",
    footer = {"", "Example: tagd reconcile -n"})
final class ReconcileCommand implements Subcommand {
  @Option(
      names = {"-n", "--dry-run"},
      description = "Print the edits, and make none.")
  boolean dryRun;

  @Option(names = "--force", description = "Also make the removals that the brake holds.")
  boolean force;

  @Override
  public void run(Session session) {
    CatchUp.Result scanned = session.catchUp(List.of(), false);
    List<Journal.Change> edits = new ArrayList<>();
    Reconciler reconciler = new Reconciler(session.scanner(), edits::add);
    List<Problem> problems;
    if (dryRun) {
      problems = reconciler.preview(force);
    } else {
      session
          .daemon()
          .ifPresentOrElse(
              daemon -> daemon.reconcile(() -> reconciler.now(force)), () -> reconciler.now(force));
      session.daemon().ifPresent(Daemon::recount);
      problems = session.indexWriter().read(index -> index.problems().all());
    }
    ChangeOutput.print(session, edits);
    ScanCommand.report(session, List.of(), scanned);
    for (Problem problem : problems) {
      if (problem.kind() == Problem.Kind.WRITE && !dryRun) {
        session.fail(problem.message());
      } else if (problem.kind() == Problem.Kind.BRAKE) {
        session.console().warn(problem.message());
      }
    }
  }
}
