package dev.tagd.scan;

import dev.tagd.config.Root;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.identity.FirstTags;
import dev.tagd.index.Absence;
import dev.tagd.index.Content;
import dev.tagd.index.Doubt;
import dev.tagd.index.Entry;
import dev.tagd.index.Folder;
import dev.tagd.index.FolderTable;
import dev.tagd.index.Index;
import dev.tagd.index.Place;
import dev.tagd.index.SeenLines;
import dev.tagd.store.StoreChanges;
import dev.tagd.tag.TagRecord;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Updates the index for files and folders that are no longer at their paths. */
public final class Departures {
  private Departures() {}

  /**
   * Marks an entry as missing. It keeps its tags and, for now, its place.
   *
   * @param folderTookOver whether a folder is at its path now, whose scan will see to the content
   */
  static void vanish(Transaction transaction, Entry entry, boolean folderTookOver) {
    transaction.touchGroupOf(entry);
    entry.setMissing(Absence.since(transaction.batch().tick()));
    if (entry.content().isWanted()) {
      entry.setContent(entry.content().in(Content.State.FAILED));
    }
    transaction.save(entry);
    transaction.index().problems().clearUnder(entry.path());
    if (entry.isFolder() && !folderTookOver) {
      leaveFolder(transaction, entry.path());
    }
  }

  /**
   * Marks a subtree as leaving. It counts as gone unless this pass finds it elsewhere. A root
   * inside it stays present, or goes offline.
   */
  public static void leaveFolder(Transaction transaction, FilePath path) {
    FolderTable folders = transaction.index().folders();
    folders.changeState(path, Folder.State.PRESENT, Folder.State.LEAVING);
    folders.changeState(path, Folder.State.OFFLINE, Folder.State.LEAVING);
    for (Root root : transaction.settings().roots().all()) {
      if (path.contains(root.path())) {
        boolean there = FileStat.orNull(root.path(), true) != null;
        folders.changeState(
            root.path(), Folder.State.LEAVING, there ? Folder.State.PRESENT : Folder.State.OFFLINE);
      }
    }
  }

  /** Marks the entries of a folder that did not turn up as missing. */
  static void emptyFolder(Transaction transaction, FilePath path) {
    Folder folder = transaction.index().folders().at(path);
    if (folder == null || folder.state() != Folder.State.LEAVING) {
      return;
    }
    for (Entry entry : transaction.index().entries().holding(folder)) {
      if (entry.isPresent()) {
        vanish(transaction, entry, true);
      }
    }
    transaction.index().pending().clear(folder);
    transaction
        .index()
        .folders()
        .deleteIfEmpty(transaction.index().folders().save(folder, folder.with(Folder.State.GONE)));
  }

  /** Queues the removal of the line that a moving entry leaves behind. */
  static void leaveLine(Transaction transaction, Entry entry) {
    Index index = transaction.index();
    Folder folder = index.folders().at(entry.place().folderPath());
    if (folder == null
        || folder.state() == Folder.State.GONE
        || FileStat.orNull(transaction.rootOf(entry).path(), true) == null) {
      return;
    }
    if (index.lines().at(entry.place()).owner().isEmpty()
        && sidecarMayHaveChanged(transaction, folder)) {
      // The old folder's sidecar has changed and is not scanned yet. Claim the line, so that tags
      // which were added to it still follow this file.
      index.lines().put(entry.place(), new SeenLines.Line(entry, TagRecord.EMPTY));
    }
    if (index.lines().at(entry.place()).belongsTo(entry) && transaction.mayWriteUnasked(entry)) {
      index.pending().add(entry.place());
    }
  }

  /**
   * Keeps the tags and the line of a file that becomes a backup at its old place too, for the next
   * version.
   */
  static void leaveTagsAndLine(Transaction transaction, Entry entry) {
    Content content = entry.content();
    Entry standIn =
        leaveStandIn(
            transaction, entry, content.isWanted() ? content.in(Content.State.FAILED) : content);
    SeenLines.Line line = transaction.index().lines().at(entry.place());
    if (line.belongsTo(entry)) {
      transaction.index().lines().put(standIn, line.tags());
    }
  }

  /**
   * Keeps the tags of a renamed file at its old place too, in case a new version follows. They take
   * no part in merges.
   */
  static void leaveTags(Transaction transaction, Entry entry) {
    leaveStandIn(transaction, entry, entry.content().in(Content.State.FAILED));
  }

  private static Entry leaveStandIn(Transaction transaction, Entry entry, Content content) {
    Entry standIn = new Entry(entry.place(), false, entry.stamp(), entry.owner(), content);
    standIn.setTagging(entry.tagging());
    standIn.setMissing(
        new Absence(
            transaction.batch().tick(), true, entry.replacedIn(), OptionalLong.of(entry.id())));
    transaction.save(standIn);
    transaction.index().actions().copyMatches(entry, standIn);
    return standIn;
  }

  /**
   * Reads a sidecar line whose file is gone. Edits to the line apply to the file that was there. If
   * the whole line was deleted, that removes no tags.
   */
  static void readLineWithoutFile(ScannedFolder scanned, String name, @Nullable Entry holder) {
    Transaction transaction = scanned.transaction();
    Place place = scanned.folder().place(name);
    SeenLines.Line seen = scanned.sidecar().seen(name);
    TagRecord now = scanned.sidecar().now(name, seen);
    Entry entry =
        scanned
            .index()
            .entries()
            .get(
                seen.owner().isPresent() || holder == null
                    ? seen.owner()
                    : OptionalLong.of(holder.id()));
    if (now == null
        || entry == null
        || scanned.index().doubts().of(entry, Doubt.Kind.EARLY).isPresent()) {
      return;
    }
    scanned.index().lines().put(place, SeenLines.Line.of(entry, now));
    if (!now.isEmpty() && !now.equals(seen.tags())) {
      StoreEdits edits = new StoreEdits(scanned, entry);
      edits.addLine(name, seen.tags(), now, StoreChanges.Trust.FULL);
      edits.apply(now);
      transaction.save(entry);
      transaction.touchGroupOf(entry);
    }
    if (!now.isEmpty()
        && (holder == null || holder.id() != entry.id())
        && !scanned.root().readOnly()
        && !transaction.isHandsOff(place.folderPath())) {
      scanned.index().pending().add(place);
    }
  }

  /**
   * Forgets whose a line was, as the sidecar has come with another folder. The line then applies in
   * full to the file that has this name or gets it, and does not go when the old file moves on.
   *
   * @param replaced the old file, if another has its name by now
   */
  static void forgetLine(ScannedFolder scanned, String name, @Nullable Entry replaced) {
    if (replaced == null || !changedWithItsFile(scanned.sidecar(), name, replaced)) {
      scanned.index().lines().put(scanned.folder().place(name), SeenLines.Line.NONE);
    }
  }

  /** Such a line applies in full anyway, and tells what not to inherit. */
  private static boolean changedWithItsFile(FolderSidecar sidecar, String name, Entry replaced) {
    SeenLines.Line seen = sidecar.seen(name);
    TagRecord now = sidecar.now(name, seen);
    boolean believed = seen.belongsTo(replaced) && sidecar.trust(name) == StoreChanges.Trust.FULL;
    return now != null && new FirstTags(seen.tags(), now, believed).isRight();
  }

  private static boolean sidecarMayHaveChanged(Transaction transaction, Folder folder) {
    return !Mounts.isSame(folder, FileStat.orNull(folder.path(), true))
        || !FolderSidecar.isAsSeen(transaction.settings(), folder);
  }
}
