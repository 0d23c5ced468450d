package dev.tagd.identity;

import dev.tagd.index.Ledger;
import dev.tagd.index.TagChange;
import dev.tagd.store.StoreChanges;
import dev.tagd.tag.KeyNote;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The tags that a file's stores give it when it is first seen.
 *
 * @param baseline the part of its line that was about another file
 * @param replacesOwner whether it has taken that file's place, and the line is believed. If the
 *     line has changed with the file, it is then right as it stands.
 */
public record FirstTags(TagRecord baseline, TagRecord line, boolean replacesOwner) {
  /** {@code mtime} is the file's, in nanoseconds. */
  public StoreChanges.Result with(List<TagRecord> attributes, long mtime) {
    if (baseline.isEmpty()
        && line.equals(TagRecord.of(line.tags()))
        && attributes.stream().allMatch(line::equals)) {
      // Most files have a plain line, and nothing that says otherwise.
      return new StoreChanges.Result(line, List.of());
    }
    Instant written = Instant.ofEpochSecond(0, mtime);
    List<StoreChanges.Reading> readings = new ArrayList<>();
    Set<TagKey> setAgain = new HashSet<>();
    for (TagRecord attribute : attributes) {
      // A backup still has what was removed, but it also has its old mtime.
      TagList tags =
          attribute
              .tags()
              .filter(
                  tag ->
                      !dropped().has(tag.key())
                          && (!contradicts(tag)
                              || line.note(tag.key()).stamp().plusSeconds(1).isBefore(written)));
      tags.filter(tag -> contradicts(tag) && !line.tags().has(tag.key()))
          .forEach(tag -> setAgain.add(tag.key()));
      readings.add(StoreChanges.Reading.first(attribute.withTags(tags), StoreChanges.Trust.FULL));
    }
    readings.add(
        new StoreChanges.Reading(
            isRight() ? TagRecord.EMPTY : baseline, line, null, StoreChanges.Trust.NO_REMOVALS));
    StoreChanges.Result result = StoreChanges.apply(TagRecord.EMPTY, readings);
    TagRecord own = result.own();
    for (TagKey key : own.tags().keys()) {
      // These must win over the stamps that the file is about to inherit.
      KeyNote last = setAgain.contains(key) ? line.note(key) : baseline.note(key);
      if ((setAgain.contains(key)
              || (isRight() && last.isStamped() && !line.agreesWith(baseline, key)))
          && !own.note(key).isNewerThan(last)) {
        own = own.withNote(key, last.superseded(written));
      }
    }
    return new StoreChanges.Result(own, result.overruled());
  }

  /** Marks the tags that left the line, for {@link Inheritance} to find. */
  public Ledger notToInherit(long madeAt, long tick) {
    Ledger ledger = Ledger.EMPTY;
    for (Tag tag : dropped()) {
      ledger =
          ledger.with(tag.key(), new TagChange(List.of(tag), madeAt, tick, TagChange.Source.STORE));
    }
    return ledger;
  }

  /** Whether the line has changed with the file, and so stands as it is. */
  public boolean isRight() {
    return replacesOwner && !line.withoutStamps().equals(baseline.withoutStamps());
  }

  private TagList dropped() {
    return isRight()
        ? baseline.withoutInferred().tags().filter(old -> !line.tags().has(old.key()))
        : TagList.EMPTY;
  }

  private boolean contradicts(Tag tag) {
    Tag said = line.tags().get(tag.key());
    return line.note(tag.key()).isStamped() && (said == null || said.clashesWith(tag));
  }
}
