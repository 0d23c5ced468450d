package dev.tagd.cli;

import dev.tagd.edit.TagEditor;
import dev.tagd.engine.Cause;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.index.Journal;
import dev.tagd.tag.Origin;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Write the tags that rules give into the stores as own tags, once.",
    footer = {"", "Example: tagd autotag -n ~/Videos"})
final class AutotagCommand implements Subcommand {
  @Parameters(paramLabel = "PATH", description = "Files and folders, else the working folder.")
  List<String> paths = new ArrayList<>();

  @Option(
      names = {"-n", "--dry-run"},
      description = "Print the edits, and make none.")
  boolean dryRun;

  @Override
  public void run(Session session) {
    session.indexWriter();
    List<FilePath> chosen = new ArrayList<>();
    try (Catalog catalog = new Catalog(session)) {
      Deque<FilePath> open = new ArrayDeque<>(Arguments.pathsOrHere(session, paths));
      while (!open.isEmpty()) {
        FilePath path = open.remove();
        catalog
            .one(path)
            .filter(file -> !file.tags().from(Origin.RULE).isEmpty())
            .ifPresent(file -> chosen.add(path));
        if (FileStat.isFolderAt(path)) {
          open.addAll(catalog.children(path));
        }
      }
    }
    List<Journal.Change> changes = new ArrayList<>();
    new TagEditor(session.scanner(), Cause.AUTOTAG, session.failures())
        .showing(changes::add, dryRun)
        .edit(
            chosen,
            (path, own, derive) ->
                own.withTags(own.tags().plus(derive.apply(own).from(Origin.RULE))));
    ChangeOutput.print(session, changes);
  }
}
