package dev.tagd.scan;

import dev.tagd.engine.OwnTags;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FileStamp;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Reasons;
import dev.tagd.hash.Hashes;
import dev.tagd.index.Content;
import dev.tagd.index.Entry;
import dev.tagd.index.Ledger;
import dev.tagd.index.Problem;
import dev.tagd.index.SeenLines;
import dev.tagd.index.TagChange;
import dev.tagd.store.AttributeFormat;
import dev.tagd.store.FileAttributes;
import dev.tagd.store.StoreChanges;
import dev.tagd.store.Stores;
import dev.tagd.tag.EffectiveTags;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagRecord;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Brings one entry up to date with its file: the stamp, and what changed in its stores. */
final class EntryScan {
  private final ScannedFolder scanned;
  private final Transaction transaction;
  private final Stores stores;
  private final Entry entry;
  private final FileStat stat;
  private final Prefetch.@Nullable Finding found;
  private final List<StoreChanges.Reading> readings = new ArrayList<>();
  private long madeAt;

  EntryScan(ScannedFolder scanned, Entry entry, FileStat stat) {
    this.scanned = scanned;
    this.transaction = scanned.transaction();
    this.stores = scanned.root().stores();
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
    if (attributes || readLine || needsHash()) {
      SeenLines.Line seen = scanned.sidecar().seen(name());
      restamp(attributes && readAttributes());
      finish(seen, readLine ? seen.tags() : null, StoreChanges.Trust.FULL);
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
    finish(
        seen,
        baseline,
        seen.belongsTo(entry) ? StoreChanges.Trust.FULL : StoreChanges.Trust.NO_REMOVALS);
  }

  /**
   * For a file that was never seen. Its tags are not news, so they are not journalled.
   *
   * @param removals whether tags that left the line do not pass from the file that it replaces
   */
  void created(SeenLines.Line seen, TagRecord baseline, boolean removals) {
    readAttributes();
    TagRecord line = scanned.sidecar().now(name(), seen);
    StoreChanges.Result result = new StoreChanges.Result(TagRecord.EMPTY, List.of());
    if (line != null && !line.equals(baseline)) {
      readLine(baseline, line, StoreChanges.Trust.NO_REMOVALS);
    }
    if (!readings.isEmpty()) {
      result = StoreChanges.apply(TagRecord.EMPTY, readings);
      entry.setTagging(entry.tagging().withOwn(result.own(), madeAt));
    }
    if (line != null && removals && scanned.sidecar().trust(name()) == StoreChanges.Trust.FULL) {
      Ledger ledger = Ledger.EMPTY;
      for (Tag tag : baseline.withoutInferred().tags().filter(old -> !line.tags().has(old.key()))) {
        ledger = ledger.with(tag.key(), new TagChange(List.of(tag), madeAt, scanned.tick(), true));
      }
      entry.setTagging(entry.tagging().withLedger(ledger, false));
    }

    if (found != null && found.hashed() != null) {
      Hashes.set(transaction, entry, found.hashed());
      scanned.pass().progress().countFile();
      scanned.pass().progress().countBytes(stat.stamp().size());
    }
    save(seen, line);
    OwnTags.keepInJournal(transaction, entry, result.overruled());
  }

  /** Whether the hash has to be computed though the stamp is as it was. */
  private boolean needsHash() {
    ContentHash hash = entry.content().current();
    return !entry.isFolder()
        && (entry.content().state() == Content.State.FAILED
            || (hash != null
                && (scanned.pass().verifies()
                    || hash.algorithm() != transaction.settings().hash())));
  }

  /** {@code explained} says that a moved ctime is accounted for. */
  private void restamp(boolean explained) {
    FileStamp before = entry.stamp();
    Content content = entry.content();
    boolean written = !before.hasSizeAndTimeOf(stat.stamp());
    boolean suspect =
        !entry.isFolder() && (written || (before.ctime() != stat.stamp().ctime() && !explained));
    if (suspect || needsHash() || entry.owner() != stat.owner()) {
      transaction.touchGroupOf(entry);
    }
    if (suspect || needsHash()) {
      boolean verifying = scanned.pass().verifies() && !written && content.current() != null;
      entry.setContent(
          new Content(
              content.hash(),
              verifying ? Content.State.VERIFYING : Content.State.WANTED,
              content.since(),
              suspect ? scanned.tick() : content.changedAt()));
    }
    entry.setStamp(stat.stamp(), stat.owner());
  }

  /** Returns whether they changed. */
  private boolean readAttributes() {
    FileAttributes attributes =
        found != null && found.attributes() != null
            ? found.attributes()
            : FileAttributes.read(entry.path(), stores.attributes().formats());
    transaction.reportOrClear(
        entry.path(),
        Problem.Kind.ATTRIBUTE,
        attributes.firstError().map(e -> Reasons.cannot("read the tags of", entry.path(), e)));
    // Without a birth time, a file whose size or mtime changed could be a new file on a reused
    // inode, so missing attributes are not removals.
    boolean same = entry.isFolder() || entry.stamp().isSameFile(stat.stamp());
    // A ctime that went back means that a power cut, or a snapshot, undid a write.
    boolean certain = same && stat.stamp().ctime() >= entry.stamp().ctime();
    for (AttributeFormat store : stores.attributes().formats()) {
      TagRecord seen = entry.tagging().seenIn(store.id());
      TagRecord now = attributes.records().getOrDefault(store.id(), seen);
      if (!now.equals(seen)) {
        readings.add(
            new StoreChanges.Reading(
                seen,
                now,
                stores.attributes().wanted(store, entry.own(), entry::effective),
                certain ? StoreChanges.Trust.FULL : StoreChanges.Trust.NO_REMOVALS));
      }
    }
    if (!readings.isEmpty()) {
      entry.setTagging(entry.tagging().withSeen(attributes.records()));
      madeAt = Math.min(stat.stamp().ctime() / 1000, scanned.tick());
    }
    return !readings.isEmpty();
  }

  private void readLine(TagRecord baseline, TagRecord line, StoreChanges.Trust atMost) {
    StoreChanges.Trust trust = Collections.max(List.of(atMost, scanned.sidecar().trust(name())));
    readings.add(
        new StoreChanges.Reading(
            baseline, line, stores.wantedLine(entry.own(), entry::effective), trust));
    madeAt = Math.max(madeAt, scanned.sidecar().writtenAt());
  }

  /** With a null baseline the line is not read. */
  private void finish(
      SeenLines.Line seen, @Nullable TagRecord baseline, StoreChanges.Trust atMost) {
    TagRecord line = baseline == null ? null : scanned.sidecar().now(name(), seen);
    if (baseline != null && line != null && !line.equals(baseline)) {
      readLine(baseline, line, atMost);
    }
    if (!readings.isEmpty()) {
      StoreChanges.Result result = StoreChanges.apply(entry.own(), readings);
      OwnTags.set(
          transaction,
          entry,
          rejectReturningTags(result.own()),
          madeAt,
          key -> !result.own().rejected().contains(key));
      OwnTags.keepInJournal(transaction, entry, result.overruled());
    }
    save(seen, line);
  }

  /** Rejects each removed tag that a rule would write straight back into the stores. */
  private TagRecord rejectReturningTags(TagRecord own) {
    TagRecord kept = own;
    for (TagKey key : stores.holdDerivedTags() ? entry.own().tags().keys() : List.<TagKey>of()) {
      EffectiveTags derived =
          own.tags().has(key) ? EffectiveTags.EMPTY : transaction.deriver().derive(entry, own);
      boolean returns =
          stores.all().stream()
              .flatMap(store -> store.wanted(own, () -> derived).values().stream())
              .anyMatch(wanted -> wanted.inferred().contains(key));
      kept = returns ? kept.rejecting(key) : kept;
    }
    return kept;
  }

  private void save(SeenLines.Line seen, @Nullable TagRecord line) {
    TagRecord tags = line == null ? seen.tags() : line;
    if (stat.links() > 1 && entry.content().state() == Content.State.WANTED) {
      Hashes.takeFromLink(transaction, entry, stat.links());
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
