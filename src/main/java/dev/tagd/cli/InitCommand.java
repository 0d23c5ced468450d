package dev.tagd.cli;

import dev.tagd.fs.FilePath;
import dev.tagd.tag.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Write a config with comments, if there is none.",
    footer = {"", "Example: tagd init ~/Pictures"})
final class InitCommand implements Subcommand {
  @Parameters(paramLabel = "DIR", description = "Roots to put in it.")
  List<String> folders = new ArrayList<>();

  @Override
  public void run(Session session) throws IOException {
    FilePath config = session.locations().config();
    StringBuilder text = new StringBuilder(Bundled.text("tagd.toml"));
    for (String folder : folders) {
      text.append("\n[[root]]\npath = ")
          .append(Json.quote(session.request().cwd().resolve(folder).text().replace("$", "$$")))
          .append('\n');
    }
    Bundled.write(config, text.toString());
    session
        .console()
        .line(
            session.json()
                ? Json.write(Json.object("path", config.text()))
                : session.console().path(config));
  }
}
