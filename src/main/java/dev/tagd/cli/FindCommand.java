package dev.tagd.cli;

import dev.tagd.app.Queries;
import dev.tagd.app.Results;
import dev.tagd.app.TaggedFile;
import dev.tagd.config.ConfigException;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.ontology.Ontology;
import dev.tagd.query.FileField;
import dev.tagd.query.Query;
import dev.tagd.query.QueryParser;
import dev.tagd.tag.Json;
import dev.tagd.tag.Nearest;
import dev.tagd.tag.SyntaxException;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "List the files that match a query, sorted.",
    customSynopsis = "tagd find [PATH] [--direct] [--for-rsync] [-o FORMAT] [-0] QUERY...",
    footer = {
      "",
      "Terms: tag, -tag, tag=value, != < <= > >=, tag~glob, tag~/regexp/, \"a name\",",
      "file.name, file.size, file.mtime, file.copies, file.tags; and, or, not, ( ).",
      "",
      "Example: tagd find ./photos holiday 'rating>=4' -draft"
    })
final class FindCommand implements Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "QUERY",
      description = "The first word is a PATH if it is . or .., or a folder written with a /.")
  List<String> words;

  @Option(
      names = "--for-rsync",
      description = "Print rules for rsync --include-from, relative to PATH or the working folder.")
  boolean forRsync;

  @Mixin FileOutput output = new FileOutput();

  @Override
  public void run(Session session) {

    String first = words.get(0);
    boolean hasPath =
        first.equals(".")
            || first.equals("..")
            || (first.contains("/") && FileStat.isFolderAt(session.request().cwd().resolve(first)));
    FilePath top = hasPath ? session.path(first) : forRsync ? session.path(".") : FilePath.TOP;
    String text = String.join(" ", words.subList(hasPath ? 1 : 0, words.size()));
    Query query = hasPath && words.size() == 1 ? Query.everything() : parse(text);
    RsyncRules rules =
        new RsyncRules(
            top,
            output.zero,
            rule -> session.console().print(session.console().text(rule) + output.terminator()));
    Consumer<TaggedFile> printer = output.printer(session, false);
    Queries queries = session.app().queries();
    long found;
    if (forRsync) {
      found = count(queries.findPaths(top, query, output.direct), rules::include);
      rules.excludeTheRest();
    } else if (!session.json() && output.format == null) {
      found =
          count(
              queries.findPaths(top, query, output.direct),
              path -> output.printPath(session.console(), path));
    } else {
      found = count(queries.find(top, query, output.direct), printer);
    }
    if (found == 0) {
      hint(session, top, query);
    }
  }

  private static <T> long count(Results<T> results, Consumer<T> printer) {
    AtomicLong count = new AtomicLong();
    results.forEach(printer.andThen(printed -> count.incrementAndGet()));
    return count.get();
  }

  private static Query parse(String text) {
    try {
      return QueryParser.parse(text);
    } catch (SyntaxException e) {
      String fault =
          e.column() > text.length()
              ? "at its end"
              : "at "
                  + Json.quote(
                      text.substring(e.column() - 1, Math.min(text.length(), e.column() + 19)));
      throw new ConfigException(
          "bad query, column " + e.column() + ", " + fault + ": " + e.reason());
    }
  }

  private void hint(Session session, FilePath top, Query query) {
    Optional<List<TagKey>> inUse = session.app().queries().keysInUse(top);
    if (inUse.isEmpty()) {
      session
          .console()
          .warn(
              "nothing "
                  + (top.isTop() ? "" : "in " + top + " ")
                  + "is indexed yet; run tagd scan DIR");
      return;
    }
    Set<String> keys = new TreeSet<>(inUse.get().stream().map(TagKey::text).toList());
    Ontology ontology = session.settings().ontology();
    Optional<String> phrase =
        words.stream()
            .filter(word -> word.contains(" ") && keys.contains(TagKey.of(word).text()))
            .findFirst();
    if (phrase.isPresent()) {
      session
          .console()
          .warn(
              "a name with spaces needs quotes of its own, as in '"
                  + Json.quote(phrase.get())
                  + "'");
      return;
    }
    query
        .tagTerms()
        .map(Query.Tagged::name)
        .distinct()
        .filter(
            name ->
                !keys.contains(TagKey.of(name).text()) && ontology.nameOf(TagKey.of(name)) == null)
        .forEach(
            name -> {
              Stream<String> known =
                  Stream.of(
                          keys.stream(),
                          ontology.tags().stream(),
                          Arrays.stream(FileField.values()).map(FileField::label))
                      .flatMap(names -> names);
              boolean folder =
                  name.equals(words.get(0))
                      && FileStat.isFolderAt(session.request().cwd().resolve(name));
              Optional<String> nearest =
                  folder
                      ? Optional.of("./" + name)
                      : Nearest.to(TagKey.of(name).text(), known.toList());
              session
                  .console()
                  .warn(
                      "no file has the tag "
                          + Tag.of(name).display()
                          + nearest
                              .map(key -> "; did you mean " + Tag.of(key).display() + "?")
                              .orElse(""));
            });
  }
}
