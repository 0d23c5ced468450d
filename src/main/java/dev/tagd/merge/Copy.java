package dev.tagd.merge;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStamp;
import dev.tagd.index.Entry;
import dev.tagd.index.Lineage;
import dev.tagd.index.TagChange;
import dev.tagd.index.Tagging;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagRecord;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One of several files with the same content, as the merge sees it.
 *
 * @param present false for a deleted file that is remembered
 * @param handsOff whether it takes no changes from the merge
 * @param since the tick at which it was first seen with this content
 * @param touched whether it was seen to change since then, with the same bytes afterwards
 * @param returned whether it had this content once before
 */
record Copy(
    long id,
    FilePath path,
    boolean present,
    boolean handsOff,
    FileStamp stamp,
    long since,
    boolean touched,
    boolean returned,
    Tagging tagging) {
  /** File systems round times to this at most. */
  private static final long COARSEST_NANOS = TimeUnit.SECONDS.toNanos(2);

  static Copy of(Entry entry, boolean handsOff) {
    return new Copy(
        entry.id(),
        entry.path(),
        entry.isPresent(),
        handsOff,
        entry.stamp(),
        entry.content().since(),
        entry.content().changedAt() > entry.content().since(),
        entry.hadContentBefore(),
        entry.tagging());
  }

  TagRecord own() {
    return tagging.own();
  }

  Lineage lineage() {
    return tagging.lineage();
  }

  /** Whether it was ever merged with these copies. */
  boolean established() {
    return tagging.established();
  }

  @Nullable Tag tag(TagKey key) {
    return own().tags().get(key);
  }

  Copy with(TagRecord own, Lineage lineage) {
    return new Copy(
        id,
        path,
        present,
        handsOff,
        stamp,
        since,
        touched,
        returned,
        tagging.withOwn(own, tagging.taggedAt()).withLineage(lineage));
  }

  /**
   * What a person here has done to a key since the last merge. Null if that is nothing, or was done
   * before the file had this content.
   */
  @Nullable TagChange change(TagKey key) {
    TagChange change = tagging.ledger().changes().get(key);
    return change != null && change.seenAt() > since && change.source() != TagChange.Source.SYNC
        ? change
        : null;
  }

  /** Whether a change came from another machine. Its stamp alone decides whether it wins. */
  boolean hasSyncedChange(TagKey key) {
    TagChange change = tagging.ledger().changes().get(key);
    return change != null && change.seenAt() > since && change.source() == TagChange.Source.SYNC;
  }

  /** Whether what it says of a key dates from before it had this content. */
  boolean keeps(TagKey key) {
    return (lineage().kept().contains(key) || own().note(key).unshared()) && !hasShed(key);
  }

  /** Whether the key's stamp is only of its being dropped, as the file was overwritten. */
  boolean hasShed(TagKey key) {
    return own().note(key).unshared() && tag(key) == null && lineage().received().contains(key);
  }

  /**
   * Whether this file was no copy of another before that changed, and is none that was made
   * afterwards.
   */
  boolean isStrangerTo(Copy changed, TagKey key) {
    if (!changed.own().note(key).unshared()) {
      return !lineage().isRelatedTo(changed.lineage()) && isNoCopyMadeOf(changed);
    }
    // A tag that was withheld from its former copies is not for them now either.
    return isNoCopyMadeOf(changed) || (!changed.hasNewContent() && mayBeOlderThan(changed));
  }

  /** Whether its content has changed since it was last merged. */
  boolean hasNewContent() {
    return !established() && !lineage().former().isEmpty();
  }

  /** Whether it cannot have been made from the other since that got its content. */
  boolean isNoCopyMadeOf(Copy changed) {
    if (id == changed.id) {
      return false;
    }
    if (since < changed.since) {
      // Unless the other was only seen late, as in a root that is not watched.
      return filledAt() <= changed.stamp.ctime()
          || (touched && TimeUnit.MICROSECONDS.toNanos(since) <= changed.stamp.ctime());
    }
    if (stamp.hasBirth()
        ? filledAt() < changed.filledAt()
        : stamp.mtime() + COARSEST_NANOS < changed.stamp.mtime()) {
      return true;
    }
    // Two files that changed between the same two scans. One of the same name is likely the other's
    // backup.
    return since == changed.since
        && !path.name().equals(changed.path.name())
        && (!lineage().former().isEmpty()
            || (stamp.hasBirth() && stamp.birth() < changed.filledAt()));
  }

  /**
   * Whether anything shows that it may have had these bytes first. An older file can look new, as
   * when it is touched, restored or edited back, or found by a new index.
   */
  private boolean mayBeOlderThan(Copy changed) {
    return id != changed.id
        && (since <= changed.since
            || returned
            || stamp.mtime() + COARSEST_NANOS < changed.stamp.mtime()
            || filledAt() + COARSEST_NANOS < TimeUnit.MICROSECONDS.toNanos(changed.since));
  }

  /** The earliest that it can have got this content, in nanoseconds. */
  private long filledAt() {
    return Math.max(stamp.mtime(), stamp.birth());
  }
}
