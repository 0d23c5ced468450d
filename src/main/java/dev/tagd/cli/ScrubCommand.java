package dev.tagd.cli;

import dev.tagd.app.TaggedFile;
import dev.tagd.fs.FilePath;
import dev.tagd.tag.Json;
import dev.tagd.tag.TagRecord;
import java.util.ArrayList;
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
    Map<FilePath, TagRecord> dropped = session.app().upkeep().scrub(folders, dryRun);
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
