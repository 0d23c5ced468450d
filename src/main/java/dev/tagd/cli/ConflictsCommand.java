package dev.tagd.cli;

import dev.tagd.app.Duplicates;
import dev.tagd.fs.FilePath;
import dev.tagd.tag.Json;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagValue;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;

@Command(
    description = "List the tags on which copies disagree. Setting the tag on any copy settles it.",
    footer = {"", "Example: tagd conflicts"})
final class ConflictsCommand implements Subcommand {
  @Override
  public void run(Session session) {
    session.app().duplicates().conflicts().forEach(conflict -> print(session, conflict));
  }

  private static void print(Session session, Duplicates.Conflict conflict) {
    Console console = session.console();
    String name = conflict.name();
    Map<FilePath, Tag> holders = conflict.holders();
    if (session.json()) {
      console.json(
          Json.object(
              "hash",
              conflict.hash().toString(),
              "tag",
              name,
              "copies",
              holders.entrySet().stream()
                  .map(
                      copy ->
                          Json.object(
                              "path",
                              copy.getKey().text(),
                              "value",
                              Optional.ofNullable(copy.getValue().value())
                                  .map(TagValue::json)
                                  .orElse(Json.NULL)))
                  .toList()));
    } else {
      console.line(
          console.text(name)
              + (conflict.valuesDiffer()
                  ? ": the values differ"
                  : ": the ontology excludes it together with a tag of another copy"));
      holders.forEach(
          (path, tag) ->
              console.line("  " + console.path(path) + "  " + console.tags(List.of(tag))));
    }
  }
}
