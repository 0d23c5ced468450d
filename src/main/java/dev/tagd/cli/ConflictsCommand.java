package dev.tagd.cli;

import dev.tagd.fs.FilePath;
import dev.tagd.index.Groups;
import dev.tagd.tag.Json;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import picocli.CommandLine.Command;

@Command(
    description = "List the tags on which copies disagree. Setting the tag on any copy settles it.",
    footer = {"", "Example: tagd conflicts"})
final class ConflictsCommand implements Subcommand {
  @Override
  public void run(Session session) {
    try (Catalog catalog = new Catalog(session)) {
      for (Groups.Conflict conflict : catalog.index().groups().conflicts()) {
        Map<FilePath, Tag> holders = new LinkedHashMap<>();
        catalog
            .copies(conflict.group())
            .forEach(
                copy ->
                    holders.compute(
                        copy.path(), (path, none) -> copy.own().tags().get(conflict.key())));
        if (!holders.isEmpty()) {
          print(session, conflict, holders);
        }
      }
    }
  }

  private static void print(Session session, Groups.Conflict conflict, Map<FilePath, Tag> holders) {
    Console console = session.console();
    String name = holders.values().iterator().next().name();
    boolean ofValues =
        holders.values().stream().map(Tag::value).filter(Objects::nonNull).distinct().count() > 1;
    if (session.json()) {
      console.json(
          Json.object(
              "hash",
              conflict.group().hash().toString(),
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
              + (ofValues
                  ? ": the values differ"
                  : ": the ontology excludes it together with a tag of another copy"));
      holders.forEach(
          (path, tag) ->
              console.line("  " + console.path(path) + "  " + console.tags(List.of(tag))));
    }
  }
}
