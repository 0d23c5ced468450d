package dev.tagd.cli;

import dev.tagd.app.TagEdits;
import dev.tagd.index.Journal;
import dev.tagd.ontology.Axiom;
import dev.tagd.ontology.Operator;
import dev.tagd.tag.Json;
import dev.tagd.tag.Tag;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = "Bring in tags from an export, or from TMSU.",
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

    @Mixin DryRun dryRun = new DryRun();

    @Override
    public void run(Session session) {
      TagEdits.Imported imported =
          session.app().tagEdits().importTmsu(session.pathOfLink(database), dryRun.on);
      List<Journal.Change> changes = imported.changes();
      ChangeOutput.printIfAsked(session, changes, dryRun);
      for (Map.Entry<Tag, Tag> implication : imported.implications()) {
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
              (dryRun.on ? "would import " : "imported ")
                  + changes.size()
                  + " tags on "
                  + changes.stream().map(Journal.Change::path).distinct().count()
                  + " files and folders");
    }
  }
}
