package dev.tagd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tagd.config.ConfigException;
import dev.tagd.config.Roots;
import dev.tagd.edit.TagEditor;
import dev.tagd.engine.Batch;
import dev.tagd.engine.Cause;
import dev.tagd.engine.IndexWriter;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStamp;
import dev.tagd.fs.ListedNames;
import dev.tagd.fs.Reasons;
import dev.tagd.scan.ScanRequest;
import dev.tagd.store.StoreChanges;
import dev.tagd.tag.Json;
import dev.tagd.tag.TagLine;
import dev.tagd.transfer.Step;
import dev.tagd.transfer.Transfer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/**
 * The other end of {@link Delegation}, and what the build asks of the program. It may change at any
 * time.
 */
@Command(hidden = true)
final class InternalCommand implements Subcommand {
  @Parameters String work;

  @Override
  public void run(Session session) throws IOException {
    switch (work) {
      case "man" -> session.console().print(ManPage.of(Tagd.parser(new Tagd(), "")));
      case "train" -> Training.run(session);
      case "refresh" ->
          session
              .scanner()
              .scan(
                  rows(session).stream()
                      .map(row -> ScanRequest.tree(new FilePath(row.get(0))))
                      .toList());
      case "tags" -> editTags(session.indexWriter(), session);
      case "transfer" -> transfer(session.indexWriter(), session);
      case "cache" -> cache(session.indexWriter(), session);
      default -> throw new ConfigException("unknown work " + work);
    }
  }

  /** What the person changed is applied to the tags as they are now, which may have moved on. */
  private static void editTags(IndexWriter indexWriter, Session session) throws IOException {
    Map<FilePath, StoreChanges.Reading> edits = new LinkedHashMap<>();
    rows(session)
        .forEach(
            row ->
                edits.put(
                    new FilePath(row.get(0)),
                    new StoreChanges.Reading(
                        TagLine.parse(row.get(1)),
                        TagLine.parse(row.get(2)),
                        null,
                        StoreChanges.Trust.FULL)));
    new TagEditor(session.scanner(), Cause.EDIT, session.failures())
        .edit(
            edits.keySet(),
            (path, own, derive) ->
                StoreChanges.apply(own, List.of(requireNonNull(edits.get(path)))).own());
  }

  private static void transfer(IndexWriter indexWriter, Session session) throws IOException {
    Roots roots = indexWriter.settings().roots();
    Map<FilePath, FilePath> folders = new HashMap<>();
    List<Step> steps = new ArrayList<>();
    for (List<String> row : rows(session)) {
      Step step =
          new Step(
                  Step.Kind.valueOf(row.get(0)), new FilePath(row.get(1)), new FilePath(row.get(2)))
              .expecting(stampOrNull(row.get(3)), stampOrNull(row.get(4)));
      FilePath folder = step.to().parent();
      try {
        if (!folders.containsKey(folder)) {
          roots.guard().createFolders(folder).close();
          folders.put(folder, roots.asListed(folder, new ListedNames()));
        }
        steps.add(
            step.between(step.from(), requireNonNull(folders.get(folder)).child(step.to().name())));
      } catch (IOException e) {
        session.fail(Reasons.cannot("write into", folder, e));
      }
    }
    new Transfer(session.scanner(), session.failures(), session.console()::isAbandoned).run(steps);
  }

  private static @Nullable FileStamp stampOrNull(String text) {
    return text.isEmpty() ? null : FileStamp.parse(text);
  }

  private static void cache(IndexWriter indexWriter, Session session) throws IOException {
    indexWriter.forEach(
        Batch.fromStores(),
        rows(session),
        (transaction, row) ->
            transaction
                .index()
                .hashCache()
                .put(
                    FileStamp.parse(row.get(0)),
                    ContentHash.fromBytes(HexFormat.of().parseHex(row.get(1)))));
  }

  private static List<List<String>> rows(Session session) throws IOException {
    return new String(session.console().streams().in().readAllBytes(), UTF_8)
        .lines()
        .map(line -> ((List<?>) Json.parse(line)).stream().map(String.class::cast).toList())
        .toList();
  }
}
