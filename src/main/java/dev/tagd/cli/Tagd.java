package dev.tagd.cli;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The top command: its options, which every command takes, and the list of commands. */
@Command(
    name = "tagd",
    description = "Keeps the tags on files right.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "",
      "Exit codes: 0 done; 1 some paths failed; 2 bad usage, config or rule.",
      "Start with: tagd run DIR. Each command has --help."
    })
final class Tagd {
  private static final List<String> NAMES =
      List.of(
          "run",
          "scan",
          "sync",
          "reconcile",
          "status",
          "tag",
          "ls",
          "find",
          "dupes",
          "conflicts",
          "review",
          "explain",
          "tags",
          "log",
          "undo",
          "autotag",
          "mv",
          "cp",
          "ln",
          "edit",
          "scrub",
          "import",
          "rules",
          "ontology",
          "hashindex",
          "check",
          "init",
          "service",
          "reload",
          "forget",
          "shell",
          "completion",
          "internal");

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

  static List<String> publicNames() {
    return NAMES.stream().filter(name -> !name.equals("internal")).toList();
  }

  /** A parser for one command, which is quicker to build; for any other name, for all of them. */
  static CommandLine parser(Tagd top, String command) {
    CommandLine parser = new CommandLine(top);
    (NAMES.contains(command) ? List.of(command) : NAMES)
        .forEach(name -> parser.addSubcommand(name, create(name)));
    parser.getCommandSpec().version("tagd " + Main.version());
    parser
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setInterpolateVariables(false)
        .setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF));
    return parser;
  }

  /**
   * For tag and find, {@code -new} is a word and not an option. This puts all words after a {@code
   * --}.
   */
  static List<String> separateWords(CommandLine parser, String command, List<String> args) {
    if (!command.equals("tag") && !command.equals("find")) {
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

  private static Object create(String name) {
    return switch (name) {
      case "run" -> new RunCommand();
      case "scan" -> new ScanCommand();
      case "sync" -> new SyncCommand();
      case "reconcile" -> new ReconcileCommand();
      case "status" -> new StatusCommand();
      case "tag" -> new TagCommand();
      case "ls" -> new LsCommand();
      case "find" -> new FindCommand();
      case "dupes" -> new DupesCommand();
      case "conflicts" -> new ConflictsCommand();
      case "review" -> new ReviewCommand();
      case "explain" -> new ExplainCommand();
      case "tags" -> new TagsCommand();
      case "log" -> new LogCommand();
      case "undo" -> new UndoCommand();
      case "autotag" -> new AutotagCommand();
      case "mv" -> new TransferCommand.Mv();
      case "cp" -> new TransferCommand.Cp();
      case "ln" -> new TransferCommand.Ln();
      case "edit" -> new EditCommand();
      case "scrub" -> new ScrubCommand();
      case "import" -> new ImportCommand();
      case "rules" -> new RulesCommand();
      case "ontology" -> new OntologyCommand();
      case "hashindex" -> new HashindexCommand();
      case "check" -> new CheckCommand();
      case "init" -> new InitCommand();
      case "service" -> new ServiceCommand();
      case "reload" -> new ReloadCommand();
      case "forget" -> new ForgetCommand();
      case "shell" -> new ShellCommand();
      case "completion" -> new CompletionCommand();
      default -> new InternalCommand();
    };
  }
}
