package dev.tagd.scan;

import dev.tagd.fs.FileStamp;
import dev.tagd.fs.Reasons;
import dev.tagd.index.Entry;
import dev.tagd.index.Problem;
import dev.tagd.index.SeenLines;
import dev.tagd.store.AttributeFormat;
import dev.tagd.store.AttributeStore;
import dev.tagd.store.FileAttributes;
import dev.tagd.store.SidecarChange;
import dev.tagd.store.StoreChanges;
import dev.tagd.tag.TagRecord;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what has changed in an entry's attributes, and decides how far each change is believed. */
final class AttributeReadings {
  /** File systems round times to this at most. */
  private static final long COARSEST_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final ScannedFolder scanned;
  private final Entry entry;
  private final FileStamp now;

  /** The entry must still have the stamp that it had before this scan. */
  AttributeReadings(ScannedFolder scanned, Entry entry, FileStamp now) {
    this.scanned = scanned;
    this.entry = entry;
    this.now = now;
  }

  /** Also records the attributes as seen. */
  List<StoreChanges.Reading> read(Prefetch.@Nullable Finding found) {
    AttributeStore store = scanned.root().stores().attributes();
    FileAttributes attributes =
        (found != null && found.attributes() != null
                ? found.attributes()
                : FileAttributes.read(entry.path(), store.formats()))
            .against(store.formats(), entry.tagging().seen());
    scanned
        .transaction()
        .reportOrClear(
            entry.path(),
            Problem.Kind.ATTRIBUTE,
            attributes.firstError().map(e -> Reasons.cannot("read the tags of", entry.path(), e)));
    List<StoreChanges.Reading> readings = new ArrayList<>();
    for (AttributeFormat format : store.formats()) {
      TagRecord seen = entry.tagging().seenIn(format.id());
      if (!attributes.records().getOrDefault(format.id(), seen).equals(seen)) {
        TagRecord held = attributes.withoutLeftoverLabel(format.id(), seen);
        readings.add(
            new StoreChanges.Reading(
                seen,
                held,
                store.wanted(format, entry.own(), entry::effective),
                isEdit(seen, held) ? StoreChanges.Trust.FULL : StoreChanges.Trust.NO_REMOVALS));
      }
    }
    if (!readings.isEmpty()) {
      entry.setTagging(entry.tagging().withSeen(attributes.records()));
    }
    return readings;
  }

  /** Whether a person changed the attribute, and no program replaced or dropped it. */
  private boolean isEdit(TagRecord seen, TagRecord held) {
    FileStamp before = entry.stamp();
    // Without a birth time, a file whose size or mtime changed could be a new file on a reused
    // inode. A ctime that went back means that a power cut, or a snapshot, undid a write.
    boolean same = now.keepsNumber() ? before.isSameFile(now) : before.hasSizeAndTimeOf(now);
    if (!(entry.isFolder() || same) || now.ctime() < before.ctime()) {
      return false;
    }
    if (scanned.transaction().settings().merging().followsStores()) {
      return true;
    }
    boolean written = !entry.isFolder() && !before.hasSizeAndTimeOf(now);
    // Only a copy that keeps times, as from a backup, dates new content in the past.
    boolean copiedOver =
        written && (now.mtime() < before.mtime() || now.mtime() < before.ctime() - COARSEST_NANOS);
    if (copiedOver || (written && held.isEmpty())) {
      return false;
    }
    if (!scanned.sidecar().hasChanged()
        && seen.tags().stream().allMatch(tag -> held.tags().has(tag.key()))) {
      return true;
    }
    return !(scanned.sidecar().isLost()
            && !seen.isEmpty()
            && Collections.disjoint(seen.keys(), held.keys()))
        && !cameWithAnotherVersion(held);
  }

  /**
   * A restore or a sync that also carries attributes overwrites them with those of its version of
   * the line.
   */
  private boolean cameWithAnotherVersion(TagRecord held) {
    FolderSidecar sidecar = scanned.sidecar();
    String name = entry.place().name();
    boolean otherVersion =
        sidecar.change() != SidecarChange.EDITED || sidecar.conflictCopies().haveJustAppeared();
    return otherVersion
        && Stream.concat(
                sidecar.conflictCopies().newLinesOf(name).stream(),
                Stream.ofNullable(sidecar.now(name, SeenLines.Line.NONE)))
            .anyMatch(line -> Set.copyOf(line.tags().keys()).equals(held.keys()));
  }
}
