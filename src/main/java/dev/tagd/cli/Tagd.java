package dev.tagd.cli;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The top command, with the options that every command takes. */
@Command(
    name = "tagd",
    description = "Keeps the tags on files right.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "",
      "Exit codes: 0 done; 1 some paths failed; 2 bad usage, config or rule.",
      "Start with tagd run -n DIR, and then tagd run DIR. Each command has --help."
    })
final class Tagd {
  /** For these, {@code -new} is a word and not an option. */
  private static final Set<String> TAKE_SIGNED_WORDS =
      Set.of("tag", "untag", "find", "test", "view");

  @Option(
      names = "--config",
      paramLabel = "FILE",
      scope = CommandLine.ScopeType.INHERIT,
      order = 90,
      description = "The config; else $TAGD_CONFIG, else ~/.config/tagd/tagd.toml.")
  @Nullable String config;

  @Option(
      names = "--state",
      paramLabel = "DIR",
      scope = CommandLine.ScopeType.INHERIT,
      order = 91,
      description = "The index's folder; else $TAGD_STATE, else ~/.local/state/tagd.")
  @Nullable String state;

  @Option(
      names = "--json",
      scope = CommandLine.ScopeType.INHERIT,
      order = 92,
      description = "Print one JSON object a line.")
  boolean json;

  @Option(
      names = "--debug",
      scope = CommandLine.ScopeType.INHERIT,
      order = 93,
      description = "Show stack traces, and log more.")
  boolean debug;

  @Option(
      names = "--help",
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      order = 94,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  /** A parser for one command, which is quicker to build; for any other name, for all of them. */
  static CommandLine parser(Tagd top, String command) {
    CommandLine parser = new CommandLine(top);
    if (command.equals(Commands.INTERNAL) || Commands.names().contains(command)) {
      parser.addSubcommand(command, Commands.create(command));
    } else {
      Commands.names().forEach(name -> parser.addSubcommand(name, Commands.create(name)));
      parser
          .getHelpSectionMap()
          .put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING, help -> "");
      parser
          .getHelpSectionMap()
          .put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST, Commands::describe);
    }
    parser.getCommandSpec().version("tagd " + Main.version());
    parser
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setInterpolateVariables(false)
        .setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF));
    return parser;
  }

  /** Where {@code -new} is a word and not an option, this puts all words after a {@code --}. */
  static List<String> separateWords(CommandLine parser, String command, List<String> args) {
    if (!TAKE_SIGNED_WORDS.contains(command)) {
      return args;
    }
    Map<String, CommandLine.Model.OptionSpec> known =
        requireNonNull(parser.getSubcommands().get(command)).getCommandSpec().optionsMap();
    List<String> options = new ArrayList<>();
    List<String> words = new ArrayList<>();
    for (Iterator<String> next = args.iterator(); next.hasNext(); ) {
      String arg = next.next();
      CommandLine.Model.OptionSpec option = known.get(arg);
      if (arg.equals("--")) {
        next.forEachRemaining(words::add);
      } else if (option != null && option.arity().min() > 0 && next.hasNext()) {
        options.addAll(List.of(arg, next.next()));
      } else {
        (option != null || arg.startsWith("--") ? options : words).add(arg);
      }
    }
    words.remove(command);
    return Stream.of(List.of(command), options, List.of("--"), words)
        .flatMap(List::stream)
        .toList();
  }
}
