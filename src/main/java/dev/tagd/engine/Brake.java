package dev.tagd.engine;

import dev.tagd.config.Settings;
import dev.tagd.fs.FilePath;
import dev.tagd.index.Doubt;
import dev.tagd.index.Entry;
import dev.tagd.index.Index;
import dev.tagd.index.Problem;
import dev.tagd.tag.TagList;
import java.util.OptionalLong;

/**
 * Holds back edits outside tagd that would take tags off too many files. It is on for as long as it
 * holds anything.
 */
public final class Brake {
  private Brake() {}

  /** Whether removals from so many files must wait. */
  public static boolean stops(Index index, Settings settings, long files) {
    return files > settings.merging().maxRemovals()
        || (files > 0 && index.doubts().has(Doubt.Kind.BRAKE));
  }

  /** {@code files} are how many, in words. */
  public static void engage(Transaction transaction, String files) {
    engage(transaction, files, "edits outside tagd");
  }

  /** {@code what} would remove the tags. */
  public static void engage(Transaction transaction, String files, String what) {
    transaction.report(
        FilePath.TOP,
        Problem.Kind.BRAKE,
        "the brake is on: "
            + what
            + " would take tags off "
            + files
            + " (max_removals = "
            + transaction.settings().merging().maxRemovals()
            + "); see them with tagd review, then run tagd reconcile --force, or tagd review dismiss --all");
  }

  /** Lists the removal of some tags from a file as a doubt. */
  public static void hold(Transaction transaction, Entry entry, TagList tags) {
    hold(transaction, entry, tags, "an edit outside tagd");
  }

  /** {@code who} removed them. */
  public static void hold(Transaction transaction, Entry entry, TagList tags, String who) {
    transaction
        .index()
        .doubts()
        .raise(
            entry,
            Doubt.Kind.BRAKE,
            tags,
            who + " removed them, along with tags of more than max_removals files",
            OptionalLong.empty());
  }

  public static void releaseIfIdle(Index index) {
    if (index.problems().has(FilePath.TOP, Problem.Kind.BRAKE)
        && !index.doubts().has(Doubt.Kind.BRAKE)) {
      index.problems().clear(FilePath.TOP, Problem.Kind.BRAKE);
    }
  }
}
