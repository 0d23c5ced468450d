package dev.tagd.write;

import static java.util.Objects.requireNonNull;

import dev.tagd.config.Root;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.AtomicFile;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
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
import dev.tagd.store.Sidecar;
import dev.tagd.store.SidecarFile;
import dev.tagd.tag.Json;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The pending writes of one folder. Each store is read again first, and one that is not as it was
 * last seen is left for a scan to take in.
 */
final class FolderWrite {
  private static final Duration LONGEST_BACK_OFF = Duration.ofMinutes(5);

  /** Writes wait while a folder is being emptied, but no longer than this. */
  private static final Duration LONGEST_HOLD = Duration.ofMinutes(1);

  private static final int MANY_WRITES = 8;

  private final Transaction transaction;
  private final Index index;
  private final AtomicFile writer;
  private final Report report;
  private final @Nullable Predicate<FilePath> beingEmptied;
  private final Map<Place, PendingWrites.Write> writes = new LinkedHashMap<>();
  private final Map<Place, Entry> entries = new HashMap<>();
  private final Set<Place> failed = new HashSet<>();
  private final Set<Place> unfinished = new HashSet<>();

  /** What a round of writes left undone. */
  static final class Report {
    private final boolean lastRound;
    private final Set<FilePath> stale = new HashSet<>();
    private final Set<FilePath> again = new HashSet<>();
    private boolean heldBack;

    Report(boolean lastRound) {
      this.lastRound = lastRound;
    }

    /** The paths that must be scanned first. */
    Set<FilePath> stale() {
      return stale;
    }

    /** The folders that another round could get further with. */
    Set<FilePath> again() {
      return again;
    }

    boolean heldBack() {
      return heldBack;
    }
  }

  /** {@code beingEmptied} is null when a person is waiting for the write. */
  FolderWrite(
      Transaction transaction,
      AtomicFile writer,
      Report report,
      @Nullable Predicate<FilePath> beingEmptied) {
    this.transaction = transaction;
    this.index = transaction.index();
    this.writer = writer;
    this.report = report;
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
    boolean there = Mounts.isSame(folder, FileStat.orNull(path, true));
    boolean emptying = beingEmptied != null && beingEmptied.test(path);
    List<PendingWrites.Write> pending = index.pending().in(folder);
    Function<Place, List<Entry>> holders = holdersIn(folder, pending.size());
    for (PendingWrites.Write write : pending) {
      if (emptying && (folder.sidecar().lost() || write.since() > WallClock.ago(LONGEST_HOLD))) {
        report.heldBack = true;
      } else if (!there) {
        writes.put(write.place(), write);
        stale(write.place());
      } else {
        take(write, holders.apply(write.place()), root);
      }
    }
    if (unfinished.size() < writes.size()) {
      try (Pinned open = transaction.settings().roots().guard().openFolder(path)) {
        if (Mounts.isSame(folder, open.stat())) {
          write(open, folder, root, restoring);
        } else {
          writes.keySet().forEach(this::stale);
        }
      } catch (IOException e) {
        failed.addAll(writes.keySet());
        FilePath sidecar = transaction.settings().sidecarIn(path);
        transaction.report(sidecar, Problem.Kind.WRITE, Reasons.cannot("write into", path, e));
      }
    }
    writes.values().forEach(this::conclude);
  }

  private void write(Pinned open, Folder folder, Root root, boolean restoring) {
    if (root.stores().hasSidecar() && folder.sidecar().lost() && !restoring) {
      unfinished.addAll(
          entries.keySet().stream().filter(place -> !wantedLine(root, place).isEmpty()).toList());
    } else if (root.stores().hasSidecar()) {
      writeSidecar(open, folder, root);
    } else {
      index.problems().clear(transaction.settings().sidecarIn(folder.path()), Problem.Kind.WRITE);
    }
    entries.values().forEach(entry -> writeAttributes(open, entry, root));
  }

  /** For many writes, one query for the whole folder is quicker than one for each. */
  private Function<Place, List<Entry>> holdersIn(Folder folder, int writeCount) {
    if (writeCount < MANY_WRITES || !index.entries().hasAtMost(folder, 2 * writeCount)) {
      return index.entries()::holding;
    }
    Map<Place, List<Entry>> all =
        index.entries().holding(folder).stream().collect(Collectors.groupingBy(Entry::place));
    return place -> all.getOrDefault(place, List.of());
  }

  private void take(PendingWrites.Write write, List<Entry> holders, Root root) {
    Place place = write.place();

    Entry entry = holders.stream().filter(Entry::isPresent).findAny().orElse(null);
    if (holders.stream().anyMatch(holder -> holder.replacedIn().isPresent())
        || (entry != null && beingEmptied != null && entry.content().isWanted())) {
      return;
    }
    if (entry == null && !holders.isEmpty()) {
      index.pending().remove(place);
      return;
    }
    writes.put(place, write);
    try {
      FileStat stat = transaction.settings().roots().stat(root, place.path());
      if (entry != null && stat != null && stat.stamp().isSameFileInPlace(entry.stamp())) {
        entries.put(place, entry);
      } else if (entry != null
          || (stat != null
              && (stat.isFile() || stat.isFolder())
              && transaction.settings().roots().admits(root, place.path(), stat.isFolder()))) {
        stale(place);
      } else if (FileStat.of(place.path()) != null) {
        // Something that is not indexed has this name now. Leave its line alone.
        index.lines().put(place, SeenLines.Line.NONE);
      }
    } catch (IOException e) {
      fail(place, Reasons.cannot("write the tags of", place.path(), e));
      unfinished.add(place);
    }
  }

  private void writeSidecar(Pinned open, Folder folder, Root root) {
    FilePath path = transaction.settings().sidecarIn(folder.path());
    List<Place> places =
        writes.keySet().stream().filter(place -> !unfinished.contains(place)).toList();
    try {
      writer.removeLeftover(open);
      SidecarFile sidecar =
          SidecarFile.read(path, name -> index.lines().at(folder.place(name)).owner().isPresent());
      if (!SidecarFile.token(sidecar.stat()).equals(folder.sidecar().stamp())) {
        throw new AtomicFile.ChangedException();
      }
      Map<String, TagRecord> edits = new HashMap<>();
      // Lines of present files first: whether a stale one may go depends on those.
      for (Place place :
          places.stream()
              .sorted(Comparator.comparing(other -> !entries.containsKey(other)))
              .toList()) {
        planLine(sidecar, root, place, edits);
      }
      FileStat written = edits.isEmpty() ? null : sidecar.write(open, edits, writer);
      edits.forEach(
          (name, tags) -> {
            Entry entry = entries.get(folder.place(name));
            index
                .lines()
                .put(
                    folder.place(name),
                    entry == null ? SeenLines.Line.NONE : SeenLines.Line.of(entry, tags));
          });
      Folder now = requireNonNull(index.folders().at(folder.path()));
      index
          .folders()
          .save(now, written == null ? now : now.with(now.sidecar().seen(written.stamp())));
      index.problems().clear(path, Problem.Kind.WRITE);
    } catch (AtomicFile.ChangedException e) {
      places.forEach(this::stale);
    } catch (IOException e) {
      failed.addAll(places);
      transaction.report(path, Problem.Kind.WRITE, Reasons.cannot("write", path, e));
    }
  }

  private void planLine(SidecarFile sidecar, Root root, Place place, Map<String, TagRecord> edits) {
    SeenLines.Line seen = index.lines().at(place);
    boolean vacant = !entries.containsKey(place);
    TagRecord wanted = wantedLine(root, place);
    if (vacant && (seen.tags().isEmpty() || !mayDrop(place, seen, edits))) {
      if (seen.tags().isEmpty()) {
        index.lines().put(place, SeenLines.Line.NONE);
      }
      return;
    }
    try {
      if (!sidecar.lineToEdit(place.name(), !seen.tags().isEmpty()).equals(seen.tags())) {
        Folder folder = requireNonNull(index.folders().at(place.folderPath()));
        index.folders().save(folder, folder.withReread(true));
        stale(place);
      } else if (!wanted.equals(seen.tags())) {
        Sidecar.requireFits(place.name(), wanted);
        edits.put(place.name(), wanted);
      }
    } catch (IOException e) {
      fail(
          place,
          Reasons.cannot(
              "write the line of " + Json.quote(place.name()) + " in", sidecar.path(), e));
    }
  }

  /**
   * Whether the line of a file that moved may be dropped. That is so once its new line is written.
   */
  private boolean mayDrop(Place place, SeenLines.Line seen, Map<String, TagRecord> edits) {
    Entry lineOwner = index.entries().get(seen.owner());
    Entry heir =
        lineOwner == null || lineOwner.isPresent()
            ? lineOwner
            : index.entries().get(lineOwner.heir());
    if (heir == null
        || !heir.isPresent()
        || heir.own().isEmpty()
        || index.lines().at(heir.place()).belongsTo(heir)
        || (heir.place().folder() == place.folder() && edits.containsKey(heir.place().name()))) {
      return true;
    }
    if (index.pending().has(heir.place())) {
      unfinished.add(place);
      report.again.add(place.folderPath());
      return false;
    }
    return !transaction.rootOf(heir).readOnly();
  }

  private TagRecord wantedLine(Root root, Place place) {
    Entry entry = entries.get(place);
    return entry == null
        ? TagRecord.EMPTY
        : root.stores().wantedLine(entry.own(), entry::effective);
  }

  private void writeAttributes(Pinned folder, Entry entry, Root root) {
    if (!report.stale.contains(entry.path())) {
      try {
        AttributeWrite.run(transaction, folder, entry, root.stores());
      } catch (AtomicFile.ChangedException e) {
        stale(entry.place());
      } catch (IOException e) {
        fail(entry.place(), Reasons.cannot("write the tags of", entry.path(), e));
      }
    }
  }

  private void stale(Place place) {
    unfinished.add(place);
    report.stale.add(place.path());
    report.again.add(place.folderPath());
    if (report.lastRound) {
      fail(
          place,
          Reasons.cannot("write the tags of", place.path(), new AtomicFile.ChangedException()));
    }
  }

  private void fail(Place place, String message) {
    failed.add(place);
    transaction.report(place.path(), Problem.Kind.WRITE, message);
  }

  private void conclude(PendingWrites.Write write) {
    if (failed.contains(write.place())) {
      long seconds = Math.min(1L << Math.min(write.attempts(), 20), LONGEST_BACK_OFF.toSeconds());
      index
          .pending()
          .retryAt(write.place(), WallClock.micros() + TimeUnit.SECONDS.toMicros(seconds));
    } else if (!unfinished.contains(write.place())) {
      index.pending().remove(write.place());
      index.problems().clear(write.place().path(), Problem.Kind.WRITE);
    }
  }
}
