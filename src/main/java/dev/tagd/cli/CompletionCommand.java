package dev.tagd.cli;

import dev.tagd.config.ConfigException;
import dev.tagd.fs.Processes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Print a completion script for bash or zsh.",
    footer = {"", "Example: source <(tagd completion bash)"})
final class CompletionCommand implements Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "SHELL",
      description = "bash or zsh, else the one that $SHELL names.")
  @Nullable String shell;

  @Override
  public void run(Session session) {
    String chosen =
        shell != null
            ? shell
            : session.request().environment().getOrDefault("SHELL", "").endsWith("zsh")
                ? "zsh"
                : "bash";
    CommandLine top = Tagd.parser(new Tagd(), "");
    switch (chosen) {
      case "bash" -> session.console().print(picocli.AutoComplete.bash("tagd", top));
      case "zsh" ->
          session
              .console()
              .print(
                  "#compdef tagd\n\n"
                      + zsh(top)
                      + "if [[ $funcstack[1] == _tagd ]]; then _tagd \"$@\"; else compdef _tagd tagd; fi\n");
      default -> throw new ConfigException("unknown shell " + chosen + "; use bash or zsh");
    }
  }

  /** A function for a command, and one for each command below it. */
  private static String zsh(CommandLine command) {
    List<String> specs = new ArrayList<>();
    command
        .getCommandSpec()
        .options()
        .forEach(
            option ->
                Arrays.stream(option.names())
                    .forEach(
                        name ->
                            specs.add(
                                name
                                    + "["
                                    + summary(option.description())
                                    + "]"
                                    + (option.arity().max() > 0 ? ":value:_files" : ""))));
    List<CommandLine> subs =
        command.getSubcommands().values().stream()
            .filter(sub -> !sub.getCommandSpec().usageMessage().hidden())
            .toList();
    specs.addAll(
        subs.isEmpty()
            ? List.of("*:path:_files")
            : List.of(
                subs.stream()
                    .map(
                        sub ->
                            sub.getCommandName()
                                + "\\:\""
                                + summary(sub.getCommandSpec().usageMessage().description())
                                + "\"")
                    .collect(Collectors.joining(" ", "1:command:((", "))")),
                "*::word:->sub"));
    String name = "_" + command.getCommandSpec().qualifiedName("_");
    return name
        + "() {\n  local state line\n  _arguments "
        + specs.stream().map(Processes::quote).collect(Collectors.joining(" \\\n    "))
        + "\n"
        + (subs.isEmpty()
            ? ""
            : "  [[ $state == sub ]] && (( $+functions["
                + name
                + "_$line[1]] )) && "
                + name
                + "_$line[1]\n")
        + "}\n\n"
        + subs.stream().map(CompletionCommand::zsh).collect(Collectors.joining());
  }

  private static String summary(String[] description) {
    return String.join(" ", description).replaceFirst("[.:;].*", "").replaceAll("[^\\w ,/-]", "");
  }
}
