package dev.tagd.cli;

import dev.tagd.scan.CatchUp;
import dev.tagd.write.StoreWriter;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    description =
        "Return once all that was done to the trees is in the index, and the daemon has repaired the files' own stores. Without a daemon it is a scan.",
    footer = {"", "Example: mv a.jpg b.jpg && tagd sync && tagd ls b.jpg"})
final class SyncCommand implements Subcommand {
  @Override
  public void run(Session session) {
    CatchUp.Result result = session.catchUp(List.of(), false);
    session
        .daemon()
        .ifPresent(
            daemon -> {
              new StoreWriter(daemon.scanner()).flush();
              daemon.recount();
            });
    ScanCommand.report(session, List.of(), result);
  }
}
