package dev.tagd.scan;

import static java.util.Objects.requireNonNull;

import dev.tagd.engine.Transaction;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.ListedNames;
import dev.tagd.fs.WallClock;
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
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Something at a place where the index had nothing, or something else: it moved there, or is new.
 */
final class Arrival {
  private static final Pattern BACKUP =
      Pattern.compile(
          "(?is).*(~|#|___jb_old___|\\.(bak|backup|old|orig|save|swp|te?mp)[0-9]*(\\.\\w+)?)");

  /** Two events of one rename reach the scanner well within this. */
  private static final Duration ONE_RENAME = Duration.ofSeconds(5);

  private final ScannedFolder scanned;
  private final Transaction transaction;
  private final Place place;
  private final FileStat stat;

  Arrival(ScannedFolder scanned, String name, FileStat stat) {
    this.scanned = scanned;
    this.transaction = scanned.transaction();
    this.place = scanned.folder().place(name);
    this.stat = stat;
  }

  /** Whether an editor would give a file this name while it saves a new version. */
  static boolean isBackupName(String name, String original) {
    return !BACKUP.matcher(original).matches()
        && (BACKUP.matcher(name).matches() || name.startsWith(original + "."));
  }

  /** Enters it in the index, and returns where it came from if it was known. */
  @Nullable FilePath settle() {
    Entry known = scanned.pass().isFirstEver() && scanned.isNew() ? null : findByIdentity();
    SeenLines.Line seen =
        scanned.isNew() ? SeenLines.Line.NONE : scanned.sidecar().seen(place.name());
    Entry lineOwner = scanned.index().entries().get(seen.owner());
    boolean replaces =
        lineOwner != null && lineOwner.holdsPlace() && lineOwner.place().equals(place);
    // The line of a file that has moved on is not the newcomer's. One that nobody needs is.
    boolean claimed =
        replaces
            || (lineOwner != null && known != null && lineOwner.id() == known.id())
            || (lineOwner != null
                && !lineOwner.place().equals(place)
                && !scanned.sidecar().isInOtherFolder());
    TagRecord baseline = claimed ? seen.tags() : TagRecord.EMPTY;
    FilePath from = known == null ? null : known.path();
    if (known != null) {
      move(known, seen, baseline);
    } else {
      Content content =
          new Content(
              null,
              stat.isFolder() ? Content.State.CURRENT : Content.State.WANTED,
              scanned.tick(),
              scanned.tick());
      // The same size on a new inode looks like a restore, whose sidecar may be out of date.
      boolean edited =
          replaces
              && !stat.isFolder()
              && requireNonNull(lineOwner).stamp().size() != stat.stamp().size();
      new EntryScan(
              scanned, new Entry(place, stat.isFolder(), stat.stamp(), stat.owner(), content), stat)
          .created(seen, baseline, edited);
    }
    if (!scanned.isNew()
        && scanned.index().missing().markReplaced(place, scanned.tick())
        && from != null) {
      // If names were exchanged, the file that was here is where this one came from.
      scanned.pass().push(new Visit(ScanRequest.at(from)));
    }
    return from;
  }

  /** The entry that this is, if it is no longer where the index has it. */
  private @Nullable Entry findByIdentity() {
    return scanned.index().entries().withInode(stat.stamp().inode()).stream()
        .filter(
            entry -> entry.isFolder() == stat.isFolder() && entry.stamp().isSameFile(stat.stamp()))
        .filter(entry -> !entry.isPresent() || hasLeft(entry))
        .min(
            Comparator.comparing((Entry entry) -> entry.heir().isPresent())
                .thenComparing(entry -> !entry.place().equals(place))
                .thenComparing(entry -> !entry.place().name().equals(place.name()))
                .thenComparing(Entry::id))
        .orElse(null);
  }

  private boolean hasLeft(Entry entry) {
    try {
      FileStat there = transaction.settings().roots().stat(transaction.rootOf(entry), entry.path());
      if (there == null
          || !there.stamp().isSameFileInPlace(entry.stamp())
          || !new ListedNames().isListed(entry.path())) {
        // If its whole folder went, this may be another link to it, and it may turn up with the
        // folder.
        return entry.isFolder()
            || stat.links() == 1
            || FileStat.of(entry.place().folderPath(), true) != null;
      }
      if (!there.stamp().equals(entry.stamp())) {
        // A new hard link moves the ctime of the other names, and raises no event for them.
        scanned.pass().push(new Visit(ScanRequest.at(entry.path())));
      }
      return false;
    } catch (IOException unknown) {
      return false;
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
    if (elsewhere && (entry.isPresent() || entry.holdsPlace())) {
      if (!entry.isFolder() && isBackupName(place.name(), from.name())) {
        Departures.leaveStandIn(transaction, entry);
      } else {
        Departures.leaveLine(transaction, entry);
      }
    }
    if (entry.isFolder() && elsewhere) {
      moveContent(from.path(), entry.isPresent());
    }
    transaction.index().problems().clearUnder(from.path());
    entry.setPlace(place);
    entry.setPresent();
    transaction.touchGroupOf(entry);
    new EntryScan(scanned, entry, stat).moved(seen, baseline, renamed);
    if (entry.isFolder()) {
      rederive(from.path());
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
   * If the tags that a moved folder hands down have changed, saving it has seen to that. This sees
   * to the rules.
   */
  private void rederive(FilePath from) {
    transaction.deriver().forget(from);
    transaction.deriver().forget(place.path());
    boolean otherRules = !sourcesOfRules(from.parent()).equals(sourcesOfRules(place.folderPath()));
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
