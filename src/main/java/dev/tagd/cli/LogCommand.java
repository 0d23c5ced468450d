package dev.tagd.cli;

import dev.tagd.fs.FilePath;
import dev.tagd.index.Entry;
import dev.tagd.index.Index;
import dev.tagd.index.Journal;
import dev.tagd.tag.Json;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Show the journal of changes to own tags, newest first.",
    footer = {"", "Example: tagd log beach.jpg"})
final class LogCommand implements Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "PATH",
      description = "Only the changes to this file, or in this folder.")
  @Nullable String path;

  static String time(Journal.Batch batch) {
    return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
        Instant.ofEpochSecond(batch.time() / 1_000_000).atZone(ZoneId.systemDefault()));
  }

  @Override
  public void run(Session session) {
    FilePath top = path == null ? FilePath.TOP : session.path(path);
    Console console = session.console();
    try (Index index = session.snapshot()) {
      Journal journal = index.journal();
      journal.eachBatch(
          batch -> {
            List<Journal.Change> changes =
                journal.changes(batch).stream()
                    .filter(change -> top.contains(change.path()) || isNowIn(index, change, top))
                    .toList();
            if (!changes.isEmpty() && session.json()) {
              console.json(
                  Json.object(
                      "id",
                      batch.id(),
                      "time",
                      time(batch),
                      "cause",
                      batch.cause(),
                      "undone",
                      batch.undone(),
                      "changes",
                      changes.stream().map(ChangeOutput::json).toList()));
            } else if (!changes.isEmpty()) {
              console.line(
                  batch.id()
                      + "  "
                      + time(batch)
                      + "  "
                      + batch.cause()
                      + (batch.undone() ? " (undone)" : ""));
              changes.forEach(change -> console.line("  " + ChangeOutput.text(console, change)));
            }
            return true;
          });
    }
  }

  private static boolean isNowIn(Index index, Journal.Change change, FilePath top) {
    Entry entry = index.entries().get(change.entry());
    return entry != null && top.contains(entry.path());
  }
}
