package dev.tagd.write;

import static java.util.Objects.requireNonNull;

import dev.tagd.config.Root;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.AtomicFile;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Pinned;
import dev.tagd.fs.Reasons;
import dev.tagd.index.Doubt;
import dev.tagd.index.Entry;
import dev.tagd.index.Folder;
import dev.tagd.index.Index;
import dev.tagd.index.OutsideEdits;
import dev.tagd.index.Place;
import dev.tagd.index.Problem;
import dev.tagd.index.SeenLines;
import dev.tagd.scan.FolderSidecar;
import dev.tagd.store.Sidecar;
import dev.tagd.store.SidecarFile;
import dev.tagd.tag.Json;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Brings some lines of one sidecar into line with the index, in one replacement of the file. */
final class SidecarWrite {
  private final Transaction transaction;
  private final Index index;
  private final AtomicFile writer;
  private final Map<Place, Entry> entries;
  private final WriteResults results;

  /**
   * {@code entries} are the files that are present. The line of any other place is to be dropped.
   */
  SidecarWrite(
      Transaction transaction, AtomicFile writer, Map<Place, Entry> entries, WriteResults results) {
    this.transaction = transaction;
    this.index = transaction.index();
    this.writer = writer;
    this.entries = entries;
    this.results = results;
  }

  void run(Pinned open, Folder folder, Root root, List<Place> places) {
    FilePath path = transaction.settings().sidecarIn(folder.path());
    Function<String, SeenLines.Line> lines = index.lines().lookUpIn(folder);
    try {
      writer.removeLeftover(open);
      if (isUpToDate(folder, root, places, lines)) {
        return;
      }
      SidecarFile sidecar =
          SidecarFile.read(
              path,
              name -> lines.apply(name).owner().isPresent(),
              name -> lines.apply(name).tags());
      if (!SidecarFile.token(sidecar.stat()).equals(folder.sidecar().stamp())) {
        throw new AtomicFile.ChangedException();
      }
      Map<String, TagRecord> edits = new HashMap<>();
      // Lines of present files first: whether a stale one may go depends on those.
      for (Place place :
          places.stream()
              .sorted(Comparator.comparing(other -> !entries.containsKey(other)))
              .toList()) {
        planLine(sidecar, folder, root, place, lines.apply(place.name()), edits);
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
      if (!edits.isEmpty()) {
        index.problems().clear(path, Problem.Kind.TYPING);
      }
      if (written != null) {
        index.folders().save(now, now.with(now.sidecar().seen(written.stamp())));
      } else if (!edits.isEmpty() && sidecar.content().isEmptyAfter(edits)) {
        index.folders().save(now, now.with(now.sidecar().deleted()));
      }
      index.problems().clear(path, Problem.Kind.WRITE);
    } catch (AtomicFile.ChangedException e) {
      places.forEach(results::stale);
    } catch (IOException e) {
      results.failAll(places, path, Reasons.cannot("write", path, e));
    }
  }

  /** Whether it need not be read, as when only attributes are to be written. */
  private boolean isUpToDate(
      Folder folder, Root root, List<Place> places, Function<String, SeenLines.Line> lines) {
    return places.stream()
            .allMatch(
                place ->
                    entries.containsKey(place)
                        && wantedLine(root, place).equals(lines.apply(place.name()).tags()))
        && !folder.reread()
        && !index.problems().anyIn(folder.path())
        && !index.doubts().has(Doubt.Kind.EARLY)
        && FolderSidecar.isAsSeen(transaction.settings(), folder);
  }

  private void planLine(
      SidecarFile sidecar,
      Folder folder,
      Root root,
      Place place,
      SeenLines.Line seen,
      Map<String, TagRecord> edits) {
    boolean vacant = !entries.containsKey(place);
    TagRecord wanted = wantedLine(root, place);
    if (vacant && (seen.tags().isEmpty() || !mayDrop(place, seen, edits))) {
      if (seen.tags().isEmpty()) {
        index.lines().put(place, SeenLines.Line.NONE);
      }
      return;
    }
    try {
      if (!vacant
          && index.doubts().of(requireNonNull(entries.get(place)), Doubt.Kind.EARLY).isPresent()) {
        throw new IOException(
            "it seems to be about a file that has yet to arrive; see tagd review");
      }
      if (!sidecar.lineToEdit(place.name(), !seen.tags().isEmpty()).equals(seen.tags())) {
        Folder now = requireNonNull(index.folders().at(place.folderPath()));
        index.folders().save(now, now.withReread(true));
        results.stale(place);
      } else if (!wanted.equals(seen.tags())
          && !stampsCanWait(folder, place, wanted, seen.tags())) {
        Sidecar.requireFits(place.name(), wanted);
        edits.put(place.name(), wanted);
      }
    } catch (IOException e) {
      results.fail(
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
      results.tryAgain(place);
      return false;
    }
    return transaction.mayWriteUnasked(heir);
  }

  /**
   * A line that a person has just edited is not rewritten only to stamp it, as their editor may
   * still be open. Beside a conflict copy, which would undo the edit, only a deleted line waits. A
   * stamp that is not the file's never stays, as it would remove the tag in a later merge.
   */
  private boolean stampsCanWait(Folder folder, Place place, TagRecord wanted, TagRecord seen) {
    Entry entry = entries.get(place);
    return entry != null
        && seen.notes().keySet().stream()
            .noneMatch(key -> seen.note(key).isNewerThan(wanted.note(key)))
        && wanted.withoutStamps().equals(seen.withoutStamps())
        && index.outsideEdits().of(entry).stream()
            .anyMatch(
                edit ->
                    edit.kind() == OutsideEdits.Kind.WHOLE_LINE
                        || (edit.kind() == OutsideEdits.Kind.LINE
                            && folder.sidecar().conflictCopies().isEmpty()));
  }

  TagRecord wantedLine(Root root, Place place) {
    Entry entry = entries.get(place);
    return entry == null
        ? TagRecord.EMPTY
        : root.stores().wantedLine(entry.own(), entry::effective);
  }
}
