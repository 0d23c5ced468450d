package dev.tagd.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The whole command line as one class, from which the build makes the man pages. */
@Command(name = "tagd", modelTransformer = AllCommands.class)
public final class AllCommands implements CommandLine.IModelTransformer {
  @Override
  public CommandLine.Model.CommandSpec transform(CommandLine.Model.CommandSpec empty) {
    CommandLine top = Tagd.parser(new Tagd(), "");
    keepFooters(top);
    return top.getCommandSpec();
  }

  /** A footer is left out unless it has a heading, and is read as markup unless it is fenced. */
  private static void keepFooters(CommandLine command) {
    CommandLine.Model.UsageMessageSpec usage = command.getCommandSpec().usageMessage();
    usage
        .footerHeading("Notes")
        .footer("....\n" + String.join("\n", usage.footer()).strip() + "\n....");
    command.getSubcommands().values().forEach(AllCommands::keepFooters);
  }
}
