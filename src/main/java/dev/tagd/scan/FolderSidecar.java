package dev.tagd.scan;

import static java.util.Objects.requireNonNull;

import dev.tagd.config.Root;
import dev.tagd.config.Settings;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.BusyException;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Reasons;
import dev.tagd.fs.WallClock;
import dev.tagd.hash.HashProgress;
import dev.tagd.index.Doubt;
import dev.tagd.index.Doubts;
import dev.tagd.index.Entry;
import dev.tagd.index.Folder;
import dev.tagd.index.Problem;
import dev.tagd.index.SeenLines;
import dev.tagd.store.SidecarChange;
import dev.tagd.store.SidecarFile;
import dev.tagd.store.StoreChanges;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A folder's sidecar during one scan. It is read only when needed, and compared with what the index
 * last saw.
 */
public final class FolderSidecar {
  private final Transaction transaction;
  private final HashProgress progress;
  private final Folder folder;
  private final FilePath path;
  private final boolean enabled;
  private final boolean folderWasReplaced;
  private final String stamp;
  private final Set<String> knownNames = new HashSet<>();

  private @Nullable SidecarFile readAhead;
  private @Nullable SidecarFile file;
  private final ConflictCopies conflictCopies;
  private @Nullable Map<String, SeenLines.Line> linesBefore;
  private SidecarChange change = SidecarChange.EDITED;
  private Optional<String> brokenLine = Optional.empty();
  private @Nullable EarlyLines earlyLines;
  private boolean unreadable;

  /** {@code folderWasReplaced} says that the folder itself was replaced, as by a restore. */
  FolderSidecar(
      Transaction transaction,
      HashProgress progress,
      Root root,
      Folder folder,
      boolean folderWasReplaced)
      throws IOException {
    this.transaction = transaction;
    this.progress = progress;
    this.folder = folder;
    this.path = transaction.settings().sidecarIn(folder.path());
    this.enabled = root.stores().hasSidecar();
    this.folderWasReplaced = folderWasReplaced;
    this.stamp = enabled ? SidecarFile.token(FileStat.of(path)) : "";
    this.conflictCopies = new ConflictCopies(transaction, folder, enabled);
    if (hasVanished()) {
      // A missing sidecar removes no tags. Forgetting its lines makes each tagged file queue a
      // write, which restores it.
      transaction.index().lines().clear(folder);
    }
  }

  /** Whether a folder's sidecar, or the lack of one, is as the index last saw it. */
  public static boolean isAsSeen(Settings settings, Folder folder) {
    return SidecarFile.token(FileStat.orNull(settings.sidecarIn(folder.path()), false))
        .equals(folder.sidecar().stamp());
  }

  boolean hasChanged() {
    return !stamp.equals(folder.sidecar().stamp()) || (folderWasReplaced && !stamp.isEmpty());
  }

  boolean folderWasReplaced() {
    return folderWasReplaced;
  }

  boolean wasUnreadable() {
    return unreadable;
  }

  /** Whether it has vanished, and is not restored yet. */
  boolean isLost() {
    return hasVanished() || (stamp.isEmpty() && folder.sidecar().lost());
  }

  ConflictCopies conflictCopies() {
    return conflictCopies;
  }

  /** The names that had a line before this scan. */
  Set<String> seenNames() {
    return linesBefore().keySet();
  }

  /** Lets a line match these names in NFC or NFD, even if their files are gone. */
  void expect(Collection<String> names) {
    knownNames.addAll(names);
  }

  /** Takes an earlier reading of a new folder's sidecar, if that has not changed since. */
  void offer(SidecarFile read) {
    readAhead = SidecarFile.token(read.stat()).equals(stamp) ? read : null;
  }

  SeenLines.Line seen(String name) {
    return transaction.index().lines().at(folder.place(name));
  }

  /** What the sidecar says of a name now; null if that is unknown. */
  @Nullable TagRecord now(String name, SeenLines.Line before) {
    if (stamp.isEmpty()) {
      return TagRecord.EMPTY;
    }
    SidecarFile read = read();
    return read == null ? null : read.content().get(name, !before.tags().isEmpty());
  }

  /**
   * Whether the sidecar breaks off in this name's line, so that what is left of it means nothing.
   */
  boolean breaksOffAt(String name) {
    return brokenLine.filter(name::equals).isPresent();
  }

  /** How the sidecar came to say what {@link #now} gave. */
  SidecarChange change() {
    return change;
  }

  /**
   * Whether the line of a file that has not changed is one of the {@link EarlyLines}. Keeps the
   * file's doubt in step.
   */
  boolean holdsBack(Entry file, TagRecord seen, TagRecord line) {
    Doubts doubts = transaction.index().doubts();
    Optional<Doubt> waiting = doubts.of(file, Doubt.Kind.EARLY);
    boolean early =
        !line.equals(seen)
            && ((waiting.isPresent() && !(hasChanged() && EarlyLines.hasNewStamp(seen, line)))
                || (earlyLines != null && earlyLines.isEarly(file, seen, line)));
    if (!early) {
      waiting.ifPresent(doubts::close);
    } else if (waiting.isEmpty()) {
      doubts.raise(
          file,
          Doubt.Kind.EARLY,
          line.tags(),
          "its line came from elsewhere, and seems to be about another file, or none, as this one was renamed or deleted there",
          OptionalLong.empty());
    }
    return early;
  }

  boolean hasLine(String name) {
    return file != null && file.content().names().contains(name);
  }

  /** How far a line is believed. */
  StoreChanges.Trust trust(String name) {
    if (change != SidecarChange.EDITED) {
      return StoreChanges.Trust.ADDITIONS;
    }
    return file == null || file.stat() == null || file.content().hasOnlyTwinOf(name)
        ? StoreChanges.Trust.NO_REMOVALS
        : StoreChanges.Trust.FULL;
  }

  /** Whether it was written somewhere else, and came here with its date. */
  boolean wasDelivered() {
    FileStat stat = file == null ? null : file.stat();
    return stat != null && EarlyLines.wasDelivered(stat.stamp());
  }

  /** When the sidecar was last written, in microseconds. */
  long writtenAt() {
    return file == null || file.stat() == null
        ? 0
        : Math.min(file.stat().stamp().mtime() / 1000, transaction.batch().tick());
  }

  /**
   * Ends a scan of the whole folder, and returns what is now known of the sidecar. {@code copies}
   * is what {@link ConflictCopies#takeIn} gave.
   */
  Folder.SidecarState finish(String copies) {
    Folder.SidecarState before = folder.sidecar();

    if (stamp.isEmpty()) {
      transaction.index().problems().clear(path, Problem.Kind.SIDECAR);
      transaction.index().problems().clear(path, Problem.Kind.TYPING);
      boolean lost =
          enabled
              && (before.lost() || hasVanished())
              && !transaction.index().pending().in(folder).isEmpty();
      return new Folder.SidecarState("", 0, lost, copies);
    }
    SidecarFile read = hasChanged() || folder.reread() ? read() : null;
    FileStat stat = read == null ? null : read.stat();
    // One that changed again during the scan keeps its old stamp, and so is scanned again.
    boolean current = stat != null && SidecarFile.token(stat).equals(stamp);
    return (current ? before.seen(requireNonNull(stat).stamp()) : before)
        .withConflictCopies(copies);
  }

  /** Must be first called before this scan has changed any. */
  private Map<String, SeenLines.Line> linesBefore() {
    if (linesBefore == null) {
      linesBefore = transaction.index().lines().in(folder);
    }
    return linesBefore;
  }

  private SidecarChange judge(SidecarFile read) {
    Folder.SidecarState before = folder.sidecar();
    FileStat stat = read.stat();
    if (stat == null
        || !hasChanged()
        || (before.stamp().isEmpty() && !before.lost())
        || transaction.isHandsOff(folder.path())) {
      return SidecarChange.EDITED;
    }
    if (folderWasReplaced) {
      return SidecarChange.RESTORED;
    }
    if (before.lost() || conflictCopies.haveJustAppeared()) {
      return SidecarChange.CONFLICTED;
    }
    boolean older =
        stat.stamp().mtime() < before.mtime() && before.mtime() / 1000 <= WallClock.micros();
    if (transaction.settings().merging().followsStores()) {
      return older ? SidecarChange.RESTORED : SidecarChange.EDITED;
    }
    Map<String, TagRecord> seen = new HashMap<>();
    linesBefore().forEach((name, line) -> seen.put(name, line.tags()));
    seen.values().removeIf(TagRecord::isEmpty);
    brokenLine = SidecarChange.brokenLine(seen, read.content());
    SidecarChange byText = SidecarChange.between(seen, read.content(), this::fateOf);
    return older && byText == SidecarChange.EDITED ? SidecarChange.OLDER : byText;
  }

  private SidecarChange.Fate fateOf(String name) {
    Entry owner =
        transaction.index().entries().get(requireNonNull(linesBefore().get(name)).owner());
    FileStat now = FileStat.orNull(folder.path().child(name), true);
    if (owner == null
        || now == null
        || !owner.isPresent()
        || !owner.place().equals(folder.place(name))
        || !now.isInPlaceOf(owner.stamp())) {
      return SidecarChange.Fate.GONE;
    }
    return now.stamp().hasSizeAndTimeOf(owner.stamp())
        ? SidecarChange.Fate.UNTOUCHED
        : SidecarChange.Fate.WRITTEN;
  }

  /**
   * Reads and judges a sidecar that has changed, before the scan changes what it is compared with.
   */
  void readIfChanged() {
    if (hasChanged() && !stamp.isEmpty()) {
      read();
    }
  }

  private boolean hasVanished() {
    return stamp.isEmpty() && !folder.sidecar().stamp().isEmpty();
  }

  private @Nullable SidecarFile read() {
    if (file == null && !unreadable) {
      try {
        file =
            readAhead != null
                ? readAhead
                : SidecarFile.read(path, knownNames::contains, name -> seen(name).tags());
        if (hasChanged()) {
          // Read again, the line's tags are known, and raise no doubt.
          transaction.reportOrClear(path, Problem.Kind.TYPING, file.firstDoubt());
        }
        transaction.reportOrClear(path, Problem.Kind.SIDECAR, file.firstError());
        change = judge(file);
        FileStat stat = file.stat();
        if (stat != null
            && hasChanged()
            && !folder.sidecar().stamp().isEmpty()
            && (change == SidecarChange.EDITED || change == SidecarChange.OLDER)
            && wasDelivered()
            && !transaction.settings().merging().followsStores()
            && !transaction.isHandsOff(folder.path())) {
          earlyLines =
              new EarlyLines(transaction, folder, file.content(), stat.stamp(), linesBefore());
        }
      } catch (IOException e) {
        unreadable = true;
        transaction.report(path, Problem.Kind.SIDECAR, Reasons.cannot("read", path, e));
        if (e instanceof BusyException) {
          progress.unsettled(path);
        }
      }
    }
    return file;
  }
}
