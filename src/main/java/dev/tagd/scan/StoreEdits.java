package dev.tagd.scan;

import dev.tagd.engine.OwnTags;
import dev.tagd.engine.Transaction;
import dev.tagd.index.Entry;
import dev.tagd.index.OutsideEdits;
import dev.tagd.store.SidecarChange;
import dev.tagd.store.StoreChanges;
import dev.tagd.store.Stores;
import dev.tagd.tag.EffectiveTags;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gathers what has changed in the stores of one known entry, and applies it. The caller saves the
 * entry.
 */
final class StoreEdits {
  private final ScannedFolder scanned;
  private final Transaction transaction;
  private final Entry entry;
  private final Stores stores;
  private final List<StoreChanges.Reading> readings = new ArrayList<>();
  private StoreChanges.@Nullable Reading version;
  private OutsideEdits.Kind kind = OutsideEdits.Kind.ATTRIBUTE;
  private long madeAt;

  StoreEdits(ScannedFolder scanned, Entry entry) {
    this.scanned = scanned;
    this.transaction = scanned.transaction();
    this.entry = entry;
    this.stores = scanned.root().stores();
  }

  void addAttributes(List<StoreChanges.Reading> changed, long time) {
    readings.addAll(changed);
    madeAt = changed.isEmpty() ? madeAt : Math.max(madeAt, time);
  }

  /** {@code baseline} is the part of the line of this name that is not news. */
  void addLine(String name, TagRecord baseline, TagRecord line, StoreChanges.Trust atMost) {
    FolderSidecar sidecar = scanned.sidecar();
    if (line.equals(baseline)) {
      return;
    }
    StoreChanges.Reading reading =
        new StoreChanges.Reading(
            baseline,
            sidecar.breaksOffAt(name) ? TagRecord.EMPTY : line,
            stores.wantedLine(entry.own(), entry::effective),
            Collections.max(List.of(atMost, sidecar.trust(name))));
    if (sidecar.change() == SidecarChange.EDITED) {
      readings.add(reading);
      kind = sidecar.hasLine(name) ? OutsideEdits.Kind.LINE : OutsideEdits.Kind.WHOLE_LINE;
      madeAt = Math.max(madeAt, sidecar.writtenAt());
    } else {
      version = reading;
    }
  }

  /** {@code line} is what the entry's line says now. */
  void apply(TagRecord line) {
    if (!readings.isEmpty()) {
      StoreChanges.Result result = StoreChanges.apply(entry.own(), readings);
      if (transaction.isHandsOff(entry)) {
        applyHere(result.own(), line);
      } else if (kind != OutsideEdits.Kind.ATTRIBUTE && scanned.sidecar().wasDelivered()) {
        applyEverywhere(
            DeliveredChanges.sortOut(
                transaction, entry, result.own(), scanned.sidecar().writtenAt()));
      } else {
        applyEverywhere(result.own());
      }
      OwnTags.keepInJournal(transaction, entry, result.overruled());
    }
    if (version != null) {
      LineVersions.merge(
          transaction,
          entry,
          version.seen(),
          version.now(),
          scanned.sidecar().change(),
          scanned.sidecar().writtenAt());
    }
  }

  private void applyEverywhere(TagRecord edited) {
    TagRecord before = entry.own();
    TagRecord after = rejectReturningTags(edited);
    OwnTags.set(
        transaction,
        entry,
        after,
        madeAt,
        key -> !edited.rejected().contains(key) && !cameUnshared(edited, before, key));
    // A change that came with its stamp was made through tagd, on another machine.
    TagList removed =
        before
            .tags()
            .filter(
                tag ->
                    !after.tags().has(tag.key())
                        && !after.note(tag.key()).isNewerThan(before.note(tag.key())));
    if (!removed.isEmpty() || !entry.own().notes().equals(after.notes())) {
      transaction.index().outsideEdits().add(entry, kind, removed);
      if (!scanned.folder().sidecar().conflictCopies().isEmpty()) {
        transaction.wantStampsWritten(entry);
      }
    }
  }

  /** Whether the change came with the mark that keeps it from other files. */
  private static boolean cameUnshared(TagRecord edited, TagRecord before, TagKey key) {
    return edited.note(key).unshared() && !edited.note(key).equals(before.note(key));
  }

  /**
   * Another program changes a hands-off file's stores, and they do not mirror each other. So the
   * file has a tag for as long as any of them holds it, and its copies are not told.
   */
  private void applyHere(TagRecord edited, TagRecord line) {
    TagList stillHeld =
        entry
            .own()
            .tags()
            .filter(
                tag ->
                    !edited.rejected().contains(tag.key())
                        && !edited.note(tag.key()).isNewerThan(entry.own().note(tag.key()))
                        && (line.own(tag.key()) != null
                            || entry.tagging().seen().values().stream()
                                .anyMatch(attribute -> attribute.own(tag.key()) != null)));
    OwnTags.adjust(transaction, entry, edited.withTags(edited.tags().plus(stillHeld)));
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
}
