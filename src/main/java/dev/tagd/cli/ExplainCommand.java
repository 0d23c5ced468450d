package dev.tagd.cli;

import dev.tagd.app.TaggedFile;
import dev.tagd.tag.Json;
import dev.tagd.tag.TagKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Show where each tag of a file comes from, and what the ontology suggests.",
    footer = {"", "Example: tagd explain cat.jpg"})
final class ExplainCommand implements Subcommand {
  @Parameters(paramLabel = "PATH", description = "A file or folder.")
  String path;

  @Override
  public void run(Session session) {
    try (Catalog catalog = new Catalog(session)) {
      catalog
          .one(session.path(path))
          .ifPresent(
              file -> explain(session, new TagCauses(catalog, session.settings(), file), file));
    }
  }

  private static void explain(Session session, TagCauses causes, TaggedFile file) {
    Console console = session.console();
    List<String> rejected = causes.own().rejected().stream().map(TagKey::text).toList();
    AnalysisOutput analysis = new AnalysisOutput(session.settings().ontology(), causes.inference());
    if (session.json()) {
      List<Object> tags = new ArrayList<>();
      file.tags()
          .forEachListed(
              (tag, origin) -> {
                Map<String, Object> fields = TaggedFile.json(tag);
                fields.putAll(
                    Json.object("origin", origin.label(), "cause", causes.of(tag, origin)));
                tags.add(fields);
              });
      Map<String, Object> fields =
          Json.object("path", file.path().text(), "tags", tags, "rejected", rejected);
      fields.putAll(analysis.adviceJson());
      console.json(fields);
      return;
    }
    console.line(console.path(file.path()));
    int width =
        file.listedTags().stream()
            .mapToInt(tag -> Math.min(30, tag.display().length()))
            .max()
            .orElse(0);
    file.tags()
        .forEachListed(
            (tag, origin) ->
                console.line(
                    "  "
                        + console.tags(List.of(tag))
                        + " ".repeat(Math.max(0, width - tag.display().length()))
                        + "  "
                        + String.format("%-7s", origin.label())
                        + "  "
                        + console.text(causes.of(tag, origin))));
    rejected.forEach(name -> console.line("rejected   " + console.text(name)));
    analysis.printAdvice(console);
  }
}
