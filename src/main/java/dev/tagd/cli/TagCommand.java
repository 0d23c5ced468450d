package dev.tagd.cli;

import dev.tagd.app.TagWords;
import dev.tagd.config.ConfigException;
import dev.tagd.fs.Bytes;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.index.Journal;
import dev.tagd.tag.Color;
import dev.tagd.tag.Tag;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Edit the own tags of a file or folder.",
    customSynopsis = "tagd tag [-n] [--here] [--color C] PATH {TAG[=VALUE]|-TAG}...",
    footer = {"", "Example: tagd tag beach.jpg holiday rating=5 -draft"})
final class TagCommand implements Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "PATH",
      description =
          "A file or folder; - reads paths from standard input, one a line or ended by NULs.")
  String path;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "TAG",
      description = "A tag to set, or with - to remove. Removing a derived tag rejects it.")
  List<String> words;

  @Option(names = "--here", description = "Remove on this copy only.")
  boolean here;

  @Option(
      names = {"--color", "--colour"},
      paramLabel = "C",
      description = "Give the tags red, orange, yellow, green, blue, purple, grey or none.")
  @Nullable String color;

  @Mixin DryRun dryRun = new DryRun();

  @Option(names = "-0", description = "Paths on standard input end with a NUL.")
  boolean zero;

  @Override
  public void run(Session session) throws IOException {

    Color chosen = color == null ? null : Arguments.parse("--color", color, Color::parse);
    List<TagWords.Word> edits = new ArrayList<>();
    for (String word : words) {
      Tag tag = Arguments.parse("tag", word.replaceFirst("^-", ""), Tag::parse).withColor(chosen);
      if (tag.key().isBookkeeping()) {
        throw new ConfigException(
            "tags that start with tagd. are kept for bookkeeping; choose another name");
      }
      refuseFileName(session, word, tag);

      edits.add(new TagWords.Word(tag, word.startsWith("-")));
    }

    List<Journal.Change> changes =
        session
            .app()
            .tagEdits()
            .tag(paths(session), new TagWords(edits, color != null, here), dryRun.on);
    for (TagWords.Word word : edits) {
      if (word.removes()
          && session.outcome().exitCode() == 0
          && changes.stream().noneMatch(change -> change.key().equals(word.tag().key()))) {
        session.console().warn("there was no " + word.tag().display() + " to remove");
      }
    }
    ChangeOutput.print(session, dryRun.on || session.json() ? changes : List.of());
  }

  /**
   * A glob that matches several files would otherwise make tags of all their names but the first.
   */
  private static void refuseFileName(Session session, String word, Tag tag) {
    if (word.matches("(?s)[^-].*[./].*")
        && tag.value() == null
        && !session.request().args().contains("--")
        && FileStat.isFileAt(session.request().cwd().resolve(word))) {
      throw new ConfigException(
          word
              + " is a file, and tag takes one PATH; for several, pipe them to tagd tag - TAG; for a tag of that name, put -- before it");
    }
  }

  private List<FilePath> paths(Session session) throws IOException {
    if (!path.equals("-")) {
      return List.of(session.path(path));
    }
    String text = Bytes.decode(session.console().streams().in().readAllBytes());
    return session.paths(
        Arrays.stream(text.split(zero || text.contains("\0") ? "\0" : "\r?\n", -1))
            .filter(line -> !line.isEmpty())
            .toList());
  }
}
