package dev.tagd.cli;

import static java.util.Objects.requireNonNull;

import dev.tagd.config.ConfigException;
import dev.tagd.edit.TagEditor;
import dev.tagd.engine.Cause;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.Reasons;
import dev.tagd.index.Journal;
import dev.tagd.index.TmsuDatabase;
import dev.tagd.ontology.Axiom;
import dev.tagd.ontology.Operator;
import dev.tagd.tag.Json;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Import tags from another program.",
    subcommands = ImportCommand.Tmsu.class,
    footer = {"", "Example: tagd import tmsu ~/.tmsu/db"})
final class ImportCommand {

  @Command(
      name = "tmsu",
      description =
          "Write the tags of a TMSU database into the stores, and print its implications as ontology rules.",
      footer = {"", "Example: tagd import tmsu .tmsu/db >> ~/.config/tagd/ontology.txt"})
  static final class Tmsu implements Subcommand {
    @Parameters(paramLabel = "DB", description = "The database, usually .tmsu/db. It is only read.")
    String database;

    @Option(
        names = {"-n", "--dry-run"},
        description = "Print the edits, and make none.")
    boolean dryRun;

    @Override
    public void run(Session session) {
      FilePath file = session.pathOfLink(database);
      TmsuDatabase tmsu;
      try {
        tmsu = TmsuDatabase.read(file);
      } catch (IOException e) {
        throw new ConfigException(Reasons.cannot("import", file, e));
      }
      Map<FilePath, TagList> files = new LinkedHashMap<>();
      tmsu.files()
          .forEach((path, tags) -> files.merge(session.path(path.text()), tags, Tmsu::both));
      List<Journal.Change> changes = new ArrayList<>();
      new TagEditor(session.scanner(), Cause.IMPORT, session.failures())
          .showing(changes::add, dryRun)
          .edit(
              files.keySet(),
              (path, own, derive) ->
                  own.withTags(both(own.tags(), requireNonNull(files.get(path)))));
      ChangeOutput.print(session, dryRun || session.json() ? changes : List.of());
      for (Map.Entry<Tag, Tag> implication : tmsu.implications()) {
        String rule =
            new Axiom(
                    List.of(implication.getKey().name()),
                    Operator.IMPLIES,
                    List.of(implication.getValue().name()),
                    0)
                .text();
        if (implication.getKey().value() == null && implication.getValue().value() == null) {
          session
              .console()
              .line(
                  session.json()
                      ? Json.write(Json.object("rule", rule))
                      : session.console().text(rule));
        } else {
          session
              .console()
              .warn(
                  "the ontology has no values, so it cannot express "
                      + implication.getKey().display()
                      + " -> "
                      + implication.getValue().display());
        }
      }
      session
          .console()
          .warn(
              (dryRun ? "would import " : "imported ")
                  + changes.size()
                  + " tags on "
                  + changes.stream().map(Journal.Change::path).distinct().count()
                  + " files and folders");
    }

    /** Values that differ become a list, as TMSU's own several values do. */
    private static TagList both(TagList first, TagList second) {
      return TagList.gather(Stream.concat(first.stream(), second.stream()).toList());
    }
  }
}
