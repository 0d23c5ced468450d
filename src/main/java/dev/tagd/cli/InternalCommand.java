package dev.tagd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tagd.config.ConfigException;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStamp;
import dev.tagd.fs.Reasons;
import dev.tagd.reconcile.Step;
import dev.tagd.reconcile.TagEditor;
import dev.tagd.reconcile.Transfer;
import dev.tagd.scan.Batch;
import dev.tagd.scan.Cause;
import dev.tagd.scan.Look;
import dev.tagd.scan.ScanPass;
import dev.tagd.scan.Workspace;
import dev.tagd.store.StoreChanges;
import dev.tagd.tag.Json;
import dev.tagd.tag.TagLine;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
          new ScanPass(session.workspace())
              .run(rows(session).stream().map(row -> Look.tree(new FilePath(row.get(0)))).toList());
      case "tags" -> editTags(session.workspace(), session);
      case "transfer" -> transfer(session.workspace(), session);
      case "cache" -> cache(session.workspace(), session);
      default -> throw new ConfigException("unknown work " + work);
    }
  }

  /** What the person changed is applied to the tags as they are now, which may have moved on. */
  private static void editTags(Workspace workspace, Session session) throws IOException {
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
    new TagEditor(workspace, Cause.EDIT, session.failures())
        .edit(
            edits.keySet(),
            (path, own, derive) ->
                StoreChanges.apply(own, List.of(requireNonNull(edits.get(path)))).own());
  }

  private static void transfer(Workspace workspace, Session session) throws IOException {
    List<Step> steps = new ArrayList<>();
    for (List<String> row : rows(session)) {
      Step step =
          new Step(
              Step.Kind.valueOf(row.get(0)),
              new FilePath(row.get(1)),
              new FilePath(row.get(2)),
              Boolean.parseBoolean(row.get(3)));
      try {
        workspace.settings().roots().guard().requireWritable(step.to());
        Files.createDirectories(step.to().parent().toPath());
        steps.add(step);
      } catch (IOException e) {
        session.fail(Reasons.cannot("write into", step.to().parent(), e));
      }
    }
    new Transfer(workspace, session.failures()).run(steps);
  }

  private static void cache(Workspace workspace, Session session) throws IOException {
    workspace.forEach(
        new Batch(Cause.STORE),
        rows(session),
        (update, row) -> {
          long[] stamp = row.subList(0, 5).stream().mapToLong(Long::parseLong).toArray();
          update
              .index()
              .hashCache()
              .put(
                  new FileStamp(stamp[0], stamp[1], stamp[2], stamp[3], stamp[4]),
                  ContentHash.fromBytes(HexFormat.of().parseHex(row.get(5))));
        });
  }

  private static List<List<String>> rows(Session session) throws IOException {
    return new String(session.console().streams().in().readAllBytes(), UTF_8)
        .lines()
        .map(line -> ((List<?>) Json.parse(line)).stream().map(String.class::cast).toList())
        .toList();
  }
}
