package dev.tagd.engine;

import dev.tagd.fs.WallClock;
import dev.tagd.index.Absence;
import dev.tagd.index.Content;
import dev.tagd.index.Entry;
import dev.tagd.index.Index;
import dev.tagd.index.Journal;
import dev.tagd.index.OutsideEdits;
import dev.tagd.tag.KeyNote;
import dev.tagd.tag.TagRecord;
import java.util.Objects;

/**
 * Takes back the guess that another file succeeded a missing one, when that one turns up. It is
 * still at its old place in the index.
 */
public final class FalseHeirs {
  private FalseHeirs() {}

  /**
   * The file has come back with its whole folder, so the one that was taken for its new version was
   * of another folder. What was done to that one's tags must not pass back.
   */
  public static void takeBackSave(Transaction transaction, Entry found, Entry heir) {
    handBack(transaction.index(), heir, found);
    Inheritances.release(transaction, heir);
  }

  /**
   * If a move was known only by the content, the other file was a new copy. That happens if a scan
   * sees a rename's old name before its new one.
   */
  public static void takeBackMove(Transaction transaction, Entry found) {
    Index index = transaction.index();
    Entry copy = index.entries().get(found.heir());
    if (copy == null
        || copy.place().equals(found.place())
        || !Objects.equals(copy.content().hash(), found.content().hash())) {
      return;
    }
    // First of all, as a tag that leaves the copy also leaves those whose heir it is.
    handBack(index, copy, found);

    Content content = copy.content();
    if (content.since() == found.content().since()) {
      copy.setContent(
          new Content(content.hash(), content.state(), content.changedAt(), content.changedAt()));
    }
    TagRecord own = withoutUnshared(transaction, copy);
    transaction.because(Cause.MOVE, () -> OwnTags.adjust(transaction, copy, own));
    transaction.save(copy);
  }

  private static void handBack(Index index, Entry heir, Entry found) {
    found.changeAbsence(Absence::withoutHeir);
    index.entries().save(found);
    index.entries().handBack(heir, found);
  }

  /**
   * Its tags, less those that the move gave it and that a merge would not have. After some minutes
   * it keeps them, as a person may have come to rely on them.
   */
  private static TagRecord withoutUnshared(Transaction transaction, Entry copy) {
    TagRecord own = copy.own();
    for (Journal.Event event : transaction.index().journal().eventsOf(copy.id())) {
      Journal.Change change = event.change();
      boolean given =
          event.batch().cause().equals(Cause.MOVE.label())
              && event.batch().time() > WallClock.ago(OutsideEdits.SPAN)
              && change.before().isEmpty()
              && own.agreesWith(change.after(), change.key());
      boolean shared =
          !copy.isFolder()
              && !copy.isBlank()
              && change.after().tags().has(change.key())
              && !transaction.settings().merging().isLocal(change.key());
      if (given && !shared) {
        own = own.without(change.key()).withNote(change.key(), KeyNote.NONE);
      }
    }
    return own;
  }
}
