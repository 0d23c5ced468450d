package dev.tagd.write;

import static java.util.Objects.requireNonNull;

import dev.tagd.config.Root;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.AtomicFile;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.ListedNames;
import dev.tagd.fs.Pinned;
import dev.tagd.fs.Reasons;
import dev.tagd.fs.WallClock;
import dev.tagd.index.Entry;
import dev.tagd.index.Folder;
import dev.tagd.index.Index;
import dev.tagd.index.PendingWrites;
import dev.tagd.index.Place;
import dev.tagd.index.Problem;
import dev.tagd.index.SeenLines;
import dev.tagd.scan.Mounts;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The pending writes of one folder. Each store is read again first, and one that is not as it was
 * last seen is left for a scan to take in.
 */
final class FolderWrite {

  /** Writes wait while a folder is being emptied, but no longer than this. */
  private static final Duration LONGEST_HOLD = Duration.ofMinutes(1);

  private final Transaction transaction;
  private final Index index;
  private final AtomicFile writer;
  private final RoundReport report;
  private final @Nullable Predicate<FilePath> beingEmptied;
  private final Map<Place, PendingWrites.Write> writes = new LinkedHashMap<>();
  private final Map<Place, Entry> entries = new HashMap<>();
  private final WriteResults results;
  private final ListedNames names = new ListedNames();

  /** {@code beingEmptied} is null when a person is waiting for the write. */
  FolderWrite(
      Transaction transaction,
      AtomicFile writer,
      RoundReport report,
      @Nullable Predicate<FilePath> beingEmptied) {
    this.transaction = transaction;
    this.index = transaction.index();
    this.writer = writer;
    this.report = report;
    this.results = new WriteResults(transaction, report);
    this.beingEmptied = beingEmptied;
  }

  void run(FilePath path, boolean restoring) {
    Folder folder = index.folders().at(path);
    Root root = transaction.settings().roots().of(path);
    if (folder == null || folder.state() != Folder.State.PRESENT || root == null) {
      return;
    }
    if (root.readOnly()) {
      index.pending().clear(folder);
      return;
    }
    FileStat stat = FileStat.orNull(path, true);
    boolean there = Mounts.isSame(folder, stat);
    List<PendingWrites.Write> pending = index.pending().in(folder);
    Map<String, List<Entry>> holders =
        index
            .entries()
            .holding(
                folder,
                pending.stream().map(write -> write.place().name()).collect(Collectors.toSet()))
            .stream()
            .collect(Collectors.groupingBy(entry -> entry.place().name()));
    // A sync tool moves a folder file by file, and keeps the old one if its sidecar changes
    // meanwhile.
    boolean onlyDrops = holders.values().stream().flatMap(List::stream).noneMatch(Entry::isPresent);
    boolean emptying =
        beingEmptied != null
            && (beingEmptied.test(path) || (there && onlyDrops && !Quiet.isQuiet(stat)));
    for (PendingWrites.Write write : pending) {
      if (emptying && (folder.sidecar().lost() || write.since() > WallClock.ago(LONGEST_HOLD))) {
        report.noteHeldBack();
      } else if (!there) {
        writes.put(write.place(), write);
        results.stale(write.place());
      } else {
        take(write, holders.getOrDefault(write.place().name(), List.of()), root);
      }
    }
    if (!openWrites().isEmpty()) {
      try (Pinned open = transaction.settings().roots().guard().openFolder(path)) {
        if (Mounts.isSame(folder, open.stat())) {
          write(open, folder, root, restoring, beingEmptied == null || Quiet.isQuiet(stat));
        } else {
          writes.keySet().forEach(results::stale);
        }
      } catch (IOException e) {

        FilePath sidecar = transaction.settings().sidecarIn(path);
        results.failAll(writes.keySet(), sidecar, Reasons.cannot("write into", path, e));
      }
    }
    writes.values().forEach(results::conclude);
  }

  private void write(Pinned open, Folder folder, Root root, boolean restoring, boolean quiet) {
    SidecarWrite sidecar = new SidecarWrite(transaction, writer, entries, results);
    if (root.stores().hasSidecar() && folder.sidecar().lost() && !restoring) {
      entries.keySet().stream()
          .filter(place -> !sidecar.wantedLine(root, place).isEmpty())
          .forEach(results::postpone);
    } else if (root.stores().hasSidecar()) {
      sidecar.run(open, folder, root, openWrites());
    } else {
      index.problems().clear(transaction.settings().sidecarIn(folder.path()), Problem.Kind.WRITE);
    }
    entries
        .values()
        .forEach(
            entry ->
                attempt(entry, () -> AttributeWrite.run(transaction, open, entry, root.stores())));
    XmpWrite xmp = new XmpWrite(transaction, writer, report, results);
    for (Entry entry : entries.values()) {
      if (!entry.isFolder() && root.keepsXmpFor(entry.place().name())) {
        attempt(
            entry,
            () ->
                xmp.run(
                    open,
                    entry,
                    quiet
                        || requireNonNull(writes.get(entry.place())).since()
                            < WallClock.ago(LONGEST_HOLD)));
      }
    }
  }

  private void take(PendingWrites.Write write, List<Entry> holders, Root root) {
    Place place = write.place();

    Entry entry = holders.stream().filter(Entry::isPresent).findAny().orElse(null);
    if (holders.stream().anyMatch(holder -> holder.replacedIn().isPresent())
        || (entry != null && beingEmptied != null && entry.content().isWanted())) {
      return;
    }
    if (entry == null && !holders.isEmpty() && isKeptFor(holders, index.lines().at(place))) {
      index.pending().remove(place);
      return;
    }
    writes.put(place, write);
    if (entry == null && !names.isListed(place.path())) {
      // The volume takes the name for another spelling, which has its own line.
      return;
    }
    try {
      FileStat stat = transaction.settings().roots().stat(root, place.path());
      if (entry != null && stat != null && stat.stamp().isSameFileInPlace(entry.stamp())) {
        entries.put(place, entry);
      } else if (entry != null
          || (stat != null
              && (stat.isFile() || stat.isFolder())
              && transaction.settings().roots().admits(root, place.path(), stat.isFolder()))) {
        results.stale(place);
      } else if (FileStat.of(place.path()) != null) {
        // Something that is not indexed has this name now. Leave its line alone.
        index.lines().put(place, SeenLines.Line.NONE);
      }
    } catch (IOException e) {
      results.fail(place, Reasons.cannot("write the tags of", place.path(), e));
      results.postpone(place);
    }
  }

  /**
   * A missing file's line stays while it holds its place. That of a file which has moved on does
   * not.
   */
  private static boolean isKeptFor(List<Entry> holders, SeenLines.Line line) {
    return line.owner().isEmpty() || holders.stream().anyMatch(line::belongsTo);
  }

  private interface Work {
    void run() throws IOException;
  }

  private void attempt(Entry entry, Work write) {
    if (!report.stale().contains(entry.path())) {
      try {
        write.run();
      } catch (AtomicFile.ChangedException e) {
        results.stale(entry.place());
      } catch (IOException e) {
        results.fail(entry.place(), Reasons.cannot("write the tags of", entry.path(), e));
      }
    }
  }

  private List<Place> openWrites() {
    return writes.keySet().stream().filter(place -> !results.isPostponed(place)).toList();
  }
}
