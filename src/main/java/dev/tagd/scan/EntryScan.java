package dev.tagd.scan;

import dev.tagd.engine.Cause;
import dev.tagd.engine.OwnTags;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.Disks;
import dev.tagd.fs.FileStamp;
import dev.tagd.fs.FileStat;
import dev.tagd.hash.Hashes;
import dev.tagd.identity.FirstTags;
import dev.tagd.index.Content;
import dev.tagd.index.Doubt;
import dev.tagd.index.Entry;
import dev.tagd.index.OutsideEdits;
import dev.tagd.index.Problem;
import dev.tagd.index.SeenLines;
import dev.tagd.store.StoreChanges;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagRecord;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Brings one entry up to date with its file: the stamp, and what changed in its stores. */
final class EntryScan {
  private final ScannedFolder scanned;
  private final Transaction transaction;

  private final Entry entry;
  private final FileStat stat;
  private final Prefetch.@Nullable Finding found;
  private List<StoreChanges.Reading> attributes = List.of();

  EntryScan(ScannedFolder scanned, Entry entry, FileStat stat) {
    this.scanned = scanned;
    this.transaction = scanned.transaction();

    this.entry = entry;
    this.stat = stat;
    this.found = scanned.found(entry.place().name());
  }

  /** For a file that is where it was. An unchanged one costs nothing. */
  void stayed(boolean readAttributes, boolean readLine) {
    boolean touched = !entry.stamp().equals(stat.stamp()) || entry.owner() != stat.owner();
    boolean attributes =
        touched
            || readAttributes
            || scanned.index().problems().has(entry.path(), Problem.Kind.ATTRIBUTE);
    boolean edited = attributes && readAttributes();
    // An event that finds nothing new is mostly the echo of tagd's own write.
    if (touched || edited || readLine || needsHash()) {
      SeenLines.Line seen = scanned.sidecar().seen(name());
      boolean read = takesLine(seen, readLine);
      restamp(edited);
      finish(seen, read ? seen.tags() : null, StoreChanges.Trust.FULL);
    }
  }

  /**
   * For a known file that has just come to this place.
   *
   * @param baseline the part of the line at this place that is not news
   * @param renamed whether a rename is known to be all that happened to it
   */
  void moved(SeenLines.Line seen, TagRecord baseline, boolean renamed) {
    restamp(readAttributes() || renamed);
    // If its old line went just before it did, that was no removal, and the new line may undo it.
    boolean lineMoved =
        baseline.isEmpty()
            && !entry.own().notes().isEmpty()
            && scanned.index().outsideEdits().of(entry).stream()
                .anyMatch(edit -> edit.kind() == OutsideEdits.Kind.WHOLE_LINE);
    finish(
        seen,
        baseline,
        seen.belongsTo(entry) || lineMoved
            ? StoreChanges.Trust.FULL
            : StoreChanges.Trust.NO_REMOVALS);
    if (!entry.own().notes().isEmpty()) {
      transaction.wantStampsWritten(entry);
    } else {
      dropStampsLeftIn(baseline);
    }
  }

  /**
   * For a file that was never seen. Its tags are not news, so they are not journalled.
   *
   * @param replacesOwner whether it has taken the place of the file that the line was about
   */
  void created(SeenLines.Line seen, TagRecord baseline, boolean replacesOwner) {
    readAttributes();
    TagRecord line = scanned.sidecar().now(name(), seen);
    List<Tag> overruled = List.of();
    if (!attributes.isEmpty() || (line != null && !line.equals(baseline))) {
      TagRecord said = line == null ? baseline : line;
      FirstTags first =
          new FirstTags(
              baseline,
              said,
              replacesOwner && scanned.sidecar().trust(name()) == StoreChanges.Trust.FULL);
      long madeAt =
          Math.max(
              attributes.isEmpty() ? 0 : attributesChangedAt(),
              said.equals(baseline) ? 0 : scanned.sidecar().writtenAt());
      StoreChanges.Result result =
          first.with(
              attributes.stream().map(StoreChanges.Reading::now).toList(), stat.stamp().mtime());
      entry.setTagging(
          entry
              .tagging()
              .withOwn(result.own(), madeAt)
              .withLedger(first.notToInherit(madeAt, scanned.tick()), false));
      overruled = result.overruled();
    }
    if (found != null && found.hashed() != null) {
      Hashes.set(transaction, entry, found.hashed());
      scanned.pass().progress().countFile();
      scanned.pass().progress().countBytes(stat.stamp().size());
    }
    save(seen, line);
    dropStampsLeftIn(baseline);
    keepInJournal(overruled);
  }

  /**
   * The stamps of the file that had this name must leave the line. In a merge of two versions they
   * would count as this file's removals.
   */
  private void dropStampsLeftIn(TagRecord formerLine) {
    if (!formerLine.notes().isEmpty()) {
      transaction.wantStampsWritten(entry);
    }
  }

  /** A line that came ahead of its file is read once the file has been written. */
  private boolean takesLine(SeenLines.Line seen, boolean asked) {
    if (entry.isFolder()) {
      return asked;
    }
    if (!entry.stamp().hasSizeAndTimeOf(stat.stamp())) {
      Optional<Doubt> waiting = scanned.index().doubts().of(entry, Doubt.Kind.EARLY);
      waiting.ifPresent(scanned.index().doubts()::close);
      return asked || waiting.isPresent();
    }
    TagRecord line = asked ? scanned.sidecar().now(name(), seen) : null;
    return line != null && !scanned.sidecar().holdsBack(entry, seen.tags(), line);
  }

  private void keepInJournal(List<Tag> overruled) {
    if (!overruled.isEmpty()) {
      transaction.because(Cause.SYNC, () -> OwnTags.keepInJournal(transaction, entry, overruled));
    }
  }

  /** Whether the hash has to be computed though the stamp is as it was. */
  private boolean needsHash() {
    ContentHash hash = entry.content().current();
    return !entry.isFolder()
        && (entry.content().state() == Content.State.FAILED
            || (hash != null
                && (scanned.pass().verifies()
                    || hash.algorithm() != transaction.settings().hash())))
        && !isPlaceholder();
  }

  /**
   * It gets its hash once it is downloaded, and keeps that when it is removed from the disk again.
   */
  private boolean isPlaceholder() {
    return Disks.current().isPlaceholder(entry.path());
  }

  /** {@code explained} says that a moved ctime is accounted for. */
  private void restamp(boolean explained) {
    FileStamp before = entry.stamp();
    Content content = entry.content();
    boolean written = !before.hasSizeAndTimeOf(stat.stamp());
    boolean suspect =
        !entry.isFolder()
            && (written
                || (before.ctime() != stat.stamp().ctime() && !explained && !isPlaceholder()));
    if (suspect || needsHash() || entry.owner() != stat.owner()) {
      transaction.touchGroupOf(entry);
    }
    if (suspect || needsHash()) {
      boolean verifying = scanned.pass().verifies() && !written && content.current() != null;
      entry.setContent(
          new Content(
              content.hash(),
              verifying ? Content.State.VERIFYING : Content.State.WANTED,
              // Without a hash, only the stamp can tell that the content is another.
              written && content.hash() == null ? scanned.tick() : content.since(),
              suspect ? scanned.tick() : content.changedAt()));
    }
    entry.setStamp(stat.stamp(), stat.owner());
  }

  /** Returns whether they changed. */
  private boolean readAttributes() {
    attributes = new AttributeReadings(scanned, entry, stat.stamp()).read(found);
    return !attributes.isEmpty();
  }

  private long attributesChangedAt() {
    return Math.min(stat.stamp().ctime() / 1000, scanned.tick());
  }

  /** With a null baseline the line is not read. */
  private void finish(
      SeenLines.Line seen, @Nullable TagRecord baseline, StoreChanges.Trust atMost) {
    TagRecord line = baseline == null ? null : scanned.sidecar().now(name(), seen);
    StoreEdits edits = new StoreEdits(scanned, entry);
    edits.addAttributes(attributes, attributesChangedAt());
    if (baseline != null && line != null) {
      edits.addLine(name(), baseline, line, atMost);
    }
    edits.apply(line == null ? seen.tags() : line);
    save(seen, line);
  }

  private void save(SeenLines.Line seen, @Nullable TagRecord line) {
    TagRecord tags = line == null ? seen.tags() : line;
    if (stat.links() > 1 && entry.content().state() == Content.State.WANTED) {
      Hashes.takeFromLink(transaction, entry, stat.links());
    }
    if (entry.content().isWanted() && isPlaceholder()) {
      entry.setContent(entry.content().in(Content.State.FAILED));
    }
    transaction.save(entry, found == null ? null : found.ruleResult(), () -> tags);
    if (!seen.equals(SeenLines.Line.of(entry, tags))) {
      scanned.index().lines().put(entry, tags);
    }
  }

  private String name() {
    return entry.place().name();
  }
}
