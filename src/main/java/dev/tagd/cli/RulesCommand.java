package dev.tagd.cli;

import dev.tagd.app.TaggedFile;
import dev.tagd.config.ConfigException;
import dev.tagd.config.Root;
import dev.tagd.config.Settings;
import dev.tagd.derive.DiskTags;
import dev.tagd.derive.FolderContext;
import dev.tagd.fs.FilePath;
import dev.tagd.ontology.Consequences;
import dev.tagd.ontology.Ontology;
import dev.tagd.rules.Rule;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = "Work with the rc file's rules.",
    subcommands = RulesCommand.Try.class,
    footer = {"", "Example: tagd rules test show--s02e03--pilot.mp4"})
final class RulesCommand {

  @Command(
      name = "test",
      description = "Show what the rules make of some names. No file need exist.",
      footer = {"", "Example: tagd rules test series/season-02/show--s02e03--pilot.mp4"})
  static final class Try implements Subcommand {
    @Parameters(
        arity = "1..*",
        paramLabel = "NAME",
        description = "A name, or a path as it would be below a root.")
    List<String> names;

    @Mixin FileOutput output = new FileOutput();

    @Override
    public void run(Session session) {
      Settings settings = session.settings();
      DiskTags disk =
          new DiskTags(
              settings,
              message -> {
                throw new ConfigException(message);
              });
      Consumer<Rule> cutOff = rule -> session.fail(rule.cutOffMessage());
      Consumer<TaggedFile> printer = output.printer(session, true);
      for (String name : names) {
        FilePath path = session.pathOfLink(name);
        Root root = settings.roots().of(path.parent());
        FilePath here = session.path(".");
        FilePath top =
            root != null ? root.path() : here.contains(path.parent()) ? here : path.parent();
        FolderContext context =
            disk.withLocalRules(new FolderContext(TagList.EMPTY, settings.rules(), top), top);
        for (FilePath folder : new TreeSet<>(FilePath.withAncestors(List.of(path.parent())))) {
          context =
              top.contains(folder) && !top.equals(folder)
                  ? disk.withLocalRules(context.enter(folder, TagRecord.EMPTY, cutOff), folder)
                  : context;
        }
        printer.accept(
            new TaggedFile(
                path,
                null,
                null,
                context.derive(
                    path,
                    TagRecord.EMPTY,
                    TagList.EMPTY,
                    new Consequences(Ontology.EMPTY),
                    cutOff)));
      }
    }
  }
}
