package dev.tagd.cli;

import dev.tagd.config.ConfigException;
import dev.tagd.edit.Undo;
import dev.tagd.engine.IndexWriter;
import dev.tagd.index.Journal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Revert a batch of the journal. Later edits are kept.",
    footer = {"", "Example: tagd undo 42"})
final class UndoCommand implements Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "ID",
      description = "From tagd log; else the newest batch that still stands.")
  @Nullable Long id;

  @Option(
      names = {"-n", "--dry-run"},
      description = "Print the edits, and make none.")
  boolean dryRun;

  @Override
  public void run(Session session) {
    IndexWriter indexWriter = session.indexWriter();
    Journal.Batch batch =
        indexWriter
            .read(index -> id == null ? Undo.latest(index.journal()) : index.journal().batch(id))
            .orElseThrow(
                () ->
                    new ConfigException(
                        id == null
                            ? "there is nothing to undo"
                            : "the journal has no batch " + id + "; see tagd log"));
    List<Journal.Change> edits = new ArrayList<>();
    long kept = new Undo(session.scanner(), batch).run(dryRun, edits::add, session.failures());
    ChangeOutput.print(session, edits);
    if (kept > 0) {
      session
          .console()
          .warn(
              kept
                  + " of the changes in batch "
                  + batch.id()
                  + " were left, as their tags were edited since or their files are gone");
    }
  }
}
