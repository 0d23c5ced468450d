package dev.tagd.engine;

import static java.util.Objects.requireNonNull;

import dev.tagd.fs.WallClock;
import dev.tagd.index.Doubt;
import dev.tagd.index.Entry;
import dev.tagd.index.Journal;
import dev.tagd.index.TagChange;
import dev.tagd.store.SidecarFile;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagRecord;
import dev.tagd.tag.TagValue;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Closes a doubt, one way or the other. Each method returns the changes that it made. */
public final class Settling {
  private Settling() {}

  /** Makes the change that was held back. */
  public static List<Journal.Change> accept(Transaction transaction, Doubt doubt) {
    return settle(
        transaction,
        doubt,
        entry -> {
          TagRecord own = entry.own();
          if (doubt.kind() == Doubt.Kind.EARLY) {
            return own.withTags(takeLineAsSeen(transaction, entry, doubt).withoutInferred().tags());
          }
          for (Tag tag : doubt.tags()) {
            if (doubt.kind().removes() && !own.tags().has(tag.key())) {
              // The brake held it on its way to the copies. Now it is a person's own removal.
              OwnTags.recordForMerge(
                  transaction, entry, tag.key(), WallClock.tick(), TagChange.Source.COMMAND);
            }
            own = doubt.kind().removes() ? without(own, tag) : own.with(tag);
          }
          return own;
        });
  }

  /**
   * Keeps the tags. A file whose removal the brake held gets them back, as its copies still have
   * them.
   */
  public static List<Journal.Change> dismiss(Transaction transaction, Doubt doubt) {
    return settle(
        transaction,
        doubt,
        entry -> {
          if (doubt.kind() == Doubt.Kind.EARLY) {
            takeLineAsSeen(transaction, entry, doubt);
          }
          if (doubt.kind() == Doubt.Kind.BRAKE && transaction.index().outbox().isOn()) {
            // If the removal came from another machine, the tags must now go back there.
            doubt
                .tags()
                .filter(tag -> entry.own().tags().has(tag.key()))
                .forEach(tag -> OwnTags.confirm(transaction, entry, tag.key(), WallClock.tick()));
          }
          return doubt.kind() == Doubt.Kind.BRAKE
              ? entry.own().withTags(entry.own().tags().plus(doubt.tags()))
              : entry.own();
        });
  }

  /**
   * Records the line that was held back as read, so that it is written over if the file is to have
   * other tags.
   */
  private static TagRecord takeLineAsSeen(Transaction transaction, Entry entry, Doubt doubt) {
    TagRecord line;
    try {
      line =
          SidecarFile.read(
                  transaction.settings().sidecarIn(entry.place().folderPath()), name -> false)
              .lineToEdit(entry.place().name(), false);
    } catch (IOException offline) {
      line = TagRecord.of(doubt.tags());
    }
    transaction.index().lines().put(entry, line);
    return line;
  }

  private static List<Journal.Change> settle(
      Transaction transaction, Doubt doubt, Function<Entry, TagRecord> change) {
    transaction.index().doubts().close(doubt);
    Entry entry = requireNonNull(transaction.index().entries().get(doubt.entry()));
    TagRecord after = change.apply(entry);
    List<Journal.Change> changes = Journal.Change.between(entry, after);
    OwnTags.set(transaction, entry, after, WallClock.tick(), key -> true);
    transaction.save(entry);
    Brake.releaseIfIdle(transaction.index());
    return changes;
  }

  /** A doubt may be about some members of a list. The others then stay. */
  private static TagRecord without(TagRecord own, Tag tag) {
    Tag held = own.tags().get(tag.key());
    List<TagValue> members = tag.value() == null ? List.of() : tag.value().members();
    Optional<Tag> rest =
        Optional.ofNullable(held)
            .filter(one -> !members.isEmpty() && members.stream().allMatch(one::hasValue));
    for (TagValue member : members) {
      rest = rest.flatMap(one -> one.withoutValue(member));
    }
    return rest.map(own::with).orElse(own.withTags(own.tags().without(tag.key())));
  }
}
