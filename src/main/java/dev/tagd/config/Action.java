package dev.tagd.config;

import dev.tagd.query.Query;
import dev.tagd.query.QueryParser;
import dev.tagd.tag.Template;
import java.time.Duration;
import java.util.List;

/** A command to run when a file starts to match a query. */
public record Action(
    String name,
    Query when,
    String whenText,
    List<Template> run,
    Duration timeout,
    boolean existing) {

  static Action read(Section section) {
    return new Action(
        section
            .get("name", String::strip)
            .filter(name -> !name.isEmpty())
            .orElseThrow(() -> section.lacks("name")),
        section.get("when", QueryParser::parse).orElseThrow(() -> section.lacks("when")),
        section.get("when", text -> text).orElseThrow(),
        section
            .list("run", words -> words.stream().map(Template::new).toList())
            .filter(words -> !words.isEmpty())
            .orElseThrow(() -> section.lacks("run")),
        section.get("timeout", Durations::parse).orElse(Duration.ofMinutes(1)),
        section.flag("existing", false));
  }
}
