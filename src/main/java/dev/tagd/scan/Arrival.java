package dev.tagd.scan;

import dev.tagd.engine.FalseHeirs;
import dev.tagd.engine.Inheritances;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.ListedNames;
import dev.tagd.fs.WallClock;
import dev.tagd.identity.Sighting;
import dev.tagd.identity.Whereabouts;
import dev.tagd.index.Content;
import dev.tagd.index.Entry;
import dev.tagd.index.Folder;
import dev.tagd.index.FolderTable;
import dev.tagd.index.Place;
import dev.tagd.index.SeenLines;
import dev.tagd.rules.Rule;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Enters a {@link Sighting} in the index, as a file that has moved there or as a new one. */
final class Arrival {

  /** Two events of one rename reach the scanner well within this. */
  private static final Duration ONE_RENAME = Duration.ofSeconds(5);

  private final ScannedFolder scanned;
  private final Transaction transaction;
  private final Place place;
  private final FileStat stat;
  private final Sighting sighting;

  Arrival(ScannedFolder scanned, String name, FileStat stat) {
    this.scanned = scanned;
    this.transaction = scanned.transaction();
    this.place = scanned.folder().place(name);
    this.stat = stat;
    this.sighting = new Sighting(place, stat);
  }

  /** Returns where it came from, if it was known. */
  @Nullable FilePath enter() {
    List<Sighting.Candidate> names =
        scanned.pass().isFirstEver() && scanned.isNew() ? List.of() : knownNames();
    Entry known = sighting.movedEntry(names).orElse(null);
    SeenLines.Line seen =
        scanned.isNew() ? SeenLines.Line.NONE : scanned.sidecar().seen(place.name());
    Entry lineOwner = scanned.index().entries().get(seen.owner());
    boolean claimed = sighting.isLineClaimed(lineOwner, known);
    TagRecord baseline = claimed ? seen.tags() : TagRecord.EMPTY;
    FilePath from = known == null ? null : known.path();
    if (known != null) {
      takeBackGuesses(known);
      move(known, seen, baseline);
    } else {
      Content content =
          new Content(
              null,
              stat.isFolder() ? Content.State.CURRENT : Content.State.WANTED,
              scanned.tick(),
              scanned.tick());

      new EntryScan(
              scanned, new Entry(place, stat.isFolder(), stat.stamp(), stat.owner(), content), stat)
          .created(seen, baseline, sighting.replaces(lineOwner));
    }
    if (!scanned.isNew() && scanned.index().missing().markReplaced(place, scanned.tick())) {
      // Two files may have exchanged names. Scan the path that this one came from, to find the
      // other.
      (from != null ? List.of(from) : possibleOrigins(names))
          .forEach(path -> scanned.pass().push(new Visit(ScanRequest.at(path))));
    }
    return from;
  }

  /** Where a hard link that was entered as new may have come from: folders not yet missed. */
  private List<FilePath> possibleOrigins(List<Sighting.Candidate> names) {
    return names.stream()
        .filter(name -> name.whereabouts() == Whereabouts.GONE_WITH_FOLDER)
        .map(name -> name.entry().path())
        .filter(
            path -> {
              Folder folder = scanned.index().folders().at(path.parent());
              return folder != null && folder.state() == Folder.State.PRESENT;
            })
        .toList();
  }

  private List<Sighting.Candidate> knownNames() {
    return scanned.index().entries().namesOf(stat).stream()
        .filter(sighting::isSameFileAs)
        .map(entry -> new Sighting.Candidate(entry, whereabouts(entry)))
        .toList();
  }

  private Whereabouts whereabouts(Entry entry) {
    Whereabouts found = entry.isPresent() ? lookFor(entry) : ofMissing(entry);
    return found != Whereabouts.IN_PLACE
            && LinkedFolders.isTwin(transaction.settings(), entry, place, this::hasLine)
        ? Whereabouts.IN_PLACE
        : found;
  }

  private boolean hasLine() {
    TagRecord line = scanned.sidecar().now(place.name(), SeenLines.Line.NONE);
    return line != null && !line.isEmpty();
  }

  private Whereabouts ofMissing(Entry entry) {
    if (entry.absence().orElseThrow().since() < scanned.tick()) {
      return Whereabouts.GONE_EARLIER;
    }
    return FileStat.isFileAt(entry.path()) ? Whereabouts.REPLACED : Whereabouts.GONE;
  }

  private Whereabouts lookFor(Entry entry) {
    try {
      if (Drives.isAwayOnAnother(transaction, entry, place.path())) {
        return Whereabouts.IN_PLACE;
      }
      FileStat there = transaction.settings().roots().stat(transaction.rootOf(entry), entry.path());
      if (there != null && !there.stamp().isSameFileInPlace(entry.stamp())) {
        return Whereabouts.REPLACED;
      }
      if (there == null || !new ListedNames().isListed(entry.path())) {
        return FileStat.orNull(entry.place().folderPath(), true) == null
            ? Whereabouts.GONE_WITH_FOLDER
            : Whereabouts.GONE;
      }
      if (!there.stamp().equals(entry.stamp())) {
        // A new hard link moves the ctime of the other names, and raises no event for them.
        scanned.pass().push(new Visit(ScanRequest.at(entry.path())));
      }
      return Whereabouts.IN_PLACE;
    } catch (IOException unknown) {
      return Whereabouts.IN_PLACE;
    }
  }

  private void takeBackGuesses(Entry found) {
    Entry heir = scanned.index().entries().get(found.heir());
    if (heir != null
        && sighting.replaces(heir)
        && scanned.sidecar().folderWasReplaced()
        && !transaction.settings().merging().followsStores()) {
      FalseHeirs.takeBackSave(transaction, found, heir);
    } else {
      FalseHeirs.takeBackMove(transaction, found);
    }
  }

  private void move(Entry entry, SeenLines.Line seen, TagRecord baseline) {
    Place from = entry.place();
    boolean elsewhere = !from.equals(place);
    boolean renamed =
        elsewhere
            && entry.absence().stream()
                .allMatch(absence -> absence.since() > WallClock.ago(ONE_RENAME))
            && scanned.pass().sawOnlyRename(from.path(), place.path());
    boolean wasHandsOff = entry.isFolder() && transaction.isHandsOff(from.path());
    if (elsewhere) {
      EarlyLines.release(transaction, entry);
    }
    Sighting.Trace trace = sighting.traceOf(entry);
    if (trace == Sighting.Trace.TAGS) {
      Departures.leaveTagsAndLine(transaction, entry);
    } else if (trace != Sighting.Trace.NOTHING) {
      Departures.leaveLine(transaction, entry);
    }
    if (trace == Sighting.Trace.LINE_AND_TAGS) {
      Departures.leaveTags(transaction, entry);
    }
    if (entry.isFolder() && elsewhere) {
      moveContent(from.path(), entry.isPresent());
    }
    transaction.index().problems().clearUnder(from.path());
    if (elsewhere) {
      Inheritances.endDoubtsAboutItsLine(transaction, entry);
    }
    entry.setPlace(place);
    entry.setPresent();
    transaction.touchGroupOf(entry);
    new EntryScan(scanned, entry, stat).moved(seen, baseline, renamed);
    if (entry.isFolder()) {
      rederive(from.path(), wasHandsOff);
    }
  }

  /**
   * Moves a whole subtree at once where nothing is in the way. Otherwise each file is found anew.
   */
  private void moveContent(FilePath from, boolean unnoticed) {
    FolderTable folders = scanned.index().folders();
    Folder source = folders.at(from);
    boolean holdsRoot =
        transaction.settings().roots().all().stream()
            .anyMatch(root -> from.contains(root.path()) || place.path().contains(root.path()));
    if (source == null || !Mounts.isSame(source, stat)) {
      return;
    }
    if (!holdsRoot && !from.contains(place.path()) && folders.under(place.path()).isEmpty()) {
      folders.move(from, place.path());
      folders.changeState(place.path(), Folder.State.LEAVING, Folder.State.PRESENT);
      scanned.pass().push(new Visit(ScanRequest.at(from)));
    } else if (unnoticed) {
      Departures.leaveFolder(transaction, from);
    }
  }

  /**
   * Derives the tags below a moved folder again if other rules apply at its new path. A change to
   * the tags that it inherits is handled when its entry is saved.
   */
  private void rederive(FilePath from, boolean wasHandsOff) {
    transaction.deriver().forget(from);
    transaction.deriver().forget(place.path());
    boolean otherRules =
        !sourcesOfRules(from.parent()).equals(sourcesOfRules(place.folderPath()))
            || wasHandsOff != transaction.isHandsOff(place.path());
    boolean pathMatters =
        transaction.deriver().in(place.folderPath()).rules().hasPathRules()
            || scanned.index().folders().hasRulesUnder(place.path());
    if (otherRules
        || pathMatters
        || !scanned.root().equals(transaction.settings().roots().of(from.parent()))) {
      transaction.invalidate(place.path(), otherRules);
    }
  }

  private List<String> sourcesOfRules(FilePath folder) {
    return transaction.deriver().in(folder).rules().rules().stream().map(Rule::source).toList();
  }
}
