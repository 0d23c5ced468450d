package dev.tagd.cli;

import java.util.stream.Collectors;
import picocli.CommandLine;

/** The manual page, made from the commands' own help so that the two cannot drift apart. */
final class ManPage {
  private ManPage() {}

  static String of(CommandLine top) {
    StringBuilder page =
        new StringBuilder(
            ".TH TAGD 1 \"\" \"tagd "
                + Main.version()
                + "\"\n.SH NAME\ntagd \\- keep the tags on files right\n.SH SYNOPSIS\n"
                + verbatim(top)
                + ".SH COMMANDS\n");
    top.getSubcommands().values().forEach(command -> describe(command, page));
    return page
        + ".SH FILES\n.nf\n~/.config/tagd/tagd.toml, tagrc, ontology.txt\n~/.local/state/tagd/index.db\n.fi\n.SH SEE ALSO\nThe manual is in /usr/share/doc/tagd.\n";
  }

  private static void describe(CommandLine command, StringBuilder page) {
    if (!command.getCommandSpec().usageMessage().hidden()) {
      page.append(".SS ")
          .append(command.getCommandSpec().qualifiedName())
          .append('\n')
          .append(verbatim(command));
      command.getSubcommands().values().forEach(sub -> describe(sub, page));
    }
  }

  private static String verbatim(CommandLine command) {
    return command
        .getUsageMessage()
        .lines()
        .map(
            line ->
                "\\&" + line.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq") + "\n")
        .collect(Collectors.joining("", ".nf\n", ".fi\n"));
  }
}
