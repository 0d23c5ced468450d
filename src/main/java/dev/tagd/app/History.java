package dev.tagd.app;

import dev.tagd.config.ConfigException;
import dev.tagd.edit.Undo;
import dev.tagd.fs.FilePath;
import dev.tagd.index.Entry;
import dev.tagd.index.Index;
import dev.tagd.index.Journal;
import dev.tagd.scan.TreeScanner;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** The journal of changes to own tags, and undoing them. */
public final class History {
  private final Host host;
  private final Caller caller;

  History(Host host, Caller caller) {
    this.host = host;
    this.caller = caller;
  }

  /** A batch, with those of its changes that were asked about. */
  public record Logged(Journal.Batch batch, List<Journal.Change> changes) {}

  /**
   * {@code left} is how many changes stay, as their tags were edited since or their files are gone.
   */
  public record Undone(Journal.Batch batch, List<Journal.Change> changes, long left) {}

  /**
   * The changes to a file, or in a folder, newest first. A file that has moved counts at both
   * places.
   */
  public Results<Logged> log(FilePath top) {
    return visitor -> {
      try (Index index = Index.snapshot(host.state())) {
        index
            .journal()
            .eachBatch(
                batch -> {
                  List<Journal.Change> changes =
                      index.journal().changes(batch).stream()
                          .filter(
                              change -> top.contains(change.path()) || isNowIn(index, change, top))
                          .toList();
                  return changes.isEmpty() || visitor.test(new Logged(batch, changes));
                });
      }
    };
  }

  /** Reverts a batch; without an id, the last thing that a person did. */
  public Undone undo(OptionalLong id, boolean dryRun) {
    TreeScanner scanner = host.scanner();
    Journal.Batch batch =
        scanner
            .indexWriter()
            .read(
                index ->
                    id.isEmpty()
                        ? Undo.latest(index.journal())
                        : index.journal().batch(id.getAsLong()))
            .orElseThrow(
                () ->
                    new ConfigException(
                        id.isEmpty()
                            ? "there is nothing to undo"
                            : "the journal has no batch " + id.getAsLong() + "; see tagd log"));
    List<Journal.Change> changes = new ArrayList<>();
    long left = new Undo(scanner, batch).run(dryRun, changes::add, caller::failLater);
    return new Undone(batch, changes, left);
  }

  private static boolean isNowIn(Index index, Journal.Change change, FilePath top) {
    Entry entry = index.entries().get(change.entry());
    return entry != null && top.contains(entry.path());
  }
}
