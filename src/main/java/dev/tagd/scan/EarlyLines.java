package dev.tagd.scan;

import static java.util.Objects.requireNonNull;

import dev.tagd.engine.Transaction;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FileStamp;
import dev.tagd.fs.FileStat;
import dev.tagd.index.Doubt;
import dev.tagd.index.Entry;
import dev.tagd.index.Folder;
import dev.tagd.index.Index;
import dev.tagd.index.Place;
import dev.tagd.index.SeenLines;
import dev.tagd.store.Sidecar;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Finds the lines of a sidecar that have come ahead of their files. A sync tool may deliver it
 * first, and if the files were renumbered at the source, each line is then about another file than
 * the one that still has the name. Such a line is not read, and is a doubt, until that file makes
 * way.
 */
final class EarlyLines {
  private final Transaction transaction;

  /** The folders that have this very sidecar. */
  private final List<Folder> sources;

  /** What the lines that have changed said before. */
  private final Set<TagList> formerLines = new HashSet<>();

  /**
   * What the lines say that seem to have come from another name: their file is not here, or they
   * have exchanged tags.
   */
  private final Set<TagList> movedLines = new HashSet<>();

  private final Set<String> names;

  /** {@code before} are the lines as they were last seen. */
  EarlyLines(
      Transaction transaction,
      Folder folder,
      Sidecar now,
      FileStamp stamp,
      Map<String, SeenLines.Line> before) {
    this.transaction = transaction;

    this.sources =
        transaction.index().folders().withSidecarFrom(stamp.mtime()).stream()
            .filter(other -> other.id() != folder.id())
            .toList();
    before.forEach(
        (name, line) -> {
          TagRecord said = now.get(name, true);
          if (said != null && !said.tags().equals(line.tags().tags())) {
            formerLines.add(line.tags().tags());
          }
        });
    this.names = now.names();
    for (String name : names) {
      TagRecord said = Objects.requireNonNullElse(now.get(name, false), TagRecord.EMPTY);
      SeenLines.Line line = before.get(name);
      if (formerLines.contains(said.tags())
          && (line == null
              ? FileStat.orNull(folder.path().child(name), false) == null
              : isExchange(line.tags(), said))) {
        movedLines.add(said.tags());
      }
    }
  }

  /**
   * Whether a sidecar was written somewhere else, and came here with its mtime. FAT and FUSE do not
   * tell.
   */
  static boolean wasDelivered(FileStamp stamp) {
    return !stamp.keepsNumber()
        || stamp.mtime() < (stamp.hasBirth() ? stamp.birth() : stamp.ctime());
  }

  /**
   * Lets go of the line of a file that has left its name, so that the line applies to the next file
   * there.
   */
  static void release(Transaction transaction, Entry entry) {
    Index index = transaction.index();
    index
        .doubts()
        .of(entry, Doubt.Kind.EARLY)
        .ifPresent(
            doubt -> {
              index.doubts().close(doubt);
              if (index.lines().at(entry.place()).belongsTo(entry)) {
                index.lines().put(entry.place(), SeenLines.Line.NONE);
              }
            });
  }

  /** Whether a line has changed through tagd, which stamps it, and so not through a rename. */
  static boolean hasNewStamp(TagRecord seen, TagRecord line) {
    return line.notes().keySet().stream()
        .anyMatch(key -> line.note(key).isNewerThan(seen.note(key)));
  }

  /** For the changed line of a file that has not changed. */
  boolean isEarly(Entry file, TagRecord seen, TagRecord line) {
    return isAboutAnotherAtTheSource(file, line)
        || (names.contains(file.place().name())
            ? formerLines.contains(line.tags()) && isExchange(seen, line)
            : !seen.tags().isEmpty() && movedLines.contains(seen.tags()));
  }

  private static boolean isExchange(TagRecord seen, TagRecord line) {
    return !hasNewStamp(seen, line) && hasOthers(seen, line) && hasOthers(line, seen);
  }

  private boolean isAboutAnotherAtTheSource(Entry file, TagRecord line) {
    for (Folder source : sources) {
      Place place = source.place(file.place().name());
      Entry there = transaction.index().entries().at(place.path());
      if (there == null && line.isEmpty()) {
        return true;
      }
      if (there != null && transaction.index().lines().at(place).tags().equals(line)) {
        ContentHash ours = file.content().current();
        ContentHash theirs = there.content().current();
        return (ours != null && theirs != null)
            ? !ours.equals(theirs)
            : file.stamp().size() != there.stamp().size();
      }
    }
    return false;
  }

  private static boolean hasOthers(TagRecord one, TagRecord than) {
    return one.tags().stream()
        .anyMatch(
            tag ->
                !than.tags().has(tag.key())
                    || !Objects.equals(
                        tag.value(), requireNonNull(than.tags().get(tag.key())).value()));
  }
}
