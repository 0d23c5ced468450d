package dev.tagd.cli;

import dev.tagd.app.TaggedFile;
import dev.tagd.fs.FilePath;
import dev.tagd.scan.CatchUp;
import dev.tagd.tag.Json;
import dev.tagd.tag.TagRecord;
import dev.tagd.write.Scrub;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Drop the lines of sidecars whose files do not exist.",
    footer = {"", "Example: tagd scrub -n ~/Pictures"})
final class ScrubCommand implements Subcommand {
  @Parameters(paramLabel = "PATH", description = "Folders, else the working folder.")
  List<String> paths = new ArrayList<>();

  @Option(
      names = {"-n", "--dry-run"},
      description = "Print the lines, and drop none.")
  boolean dryRun;

  @Override
  public void run(Session session) {
    List<FilePath> folders = Arguments.folders(session, paths.isEmpty() ? List.of(".") : paths);
    // A file that was moved may be anywhere, and must have its tags before its old line goes.
    if (!CatchUp.under(session.settings().roots(), folders).isEmpty()) {
      session.catchUp(List.of(), false);
    }
    Map<FilePath, TagRecord> dropped = new LinkedHashMap<>();
    folders.forEach(new Scrub(session.scanner(), dryRun, dropped::put, session.failures())::run);
    Console console = session.console();
    dropped.forEach(
        (path, tags) ->
            console.line(
                session.json()
                    ? Json.write(
                        Json.object(
                            "path",
                            path.text(),
                            "tags",
                            tags.tags().stream().map(TaggedFile::json).toList()))
                    : console.path(path) + "  " + console.tags(tags.tags())));
  }
}
