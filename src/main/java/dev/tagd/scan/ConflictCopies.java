package dev.tagd.scan;

import dev.tagd.engine.Transaction;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Folders;
import dev.tagd.fs.Reasons;
import dev.tagd.fs.TextFile;
import dev.tagd.fs.WallClock;
import dev.tagd.index.Entry;
import dev.tagd.index.Folder;
import dev.tagd.index.OutsideEdits;
import dev.tagd.index.Problem;
import dev.tagd.store.ConflictNames;
import dev.tagd.store.Sidecar;
import dev.tagd.store.SidecarFile;
import dev.tagd.tag.Json;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The losing versions of a folder's sidecar that sync tools have left, during one scan. Each line
 * of one is merged in once, when its file is there. The copies stay where they are.
 */
public final class ConflictCopies {
  /** A tool that first copies the losing version replaces the sidecar within this. */
  private static final Duration ONE_TRANSFER = Duration.ofMinutes(1);

  private final Transaction transaction;
  private final Folder folder;
  private final boolean enabled;
  private @Nullable List<FilePath> fresh;
  private final Map<FilePath, Optional<SidecarFile>> read = new HashMap<>();

  /**
   * A copy that has been read.
   *
   * @param id its size, mtime and name. With the inode, a copy of the folder would make it look
   *     new.
   * @param waiting the names on its lines whose files are not there yet
   * @param twinOf the stamp of the sidecar, if the copy had the same bytes as that and was no
   *     older, as one made from it is; else empty
   */
  private record Mark(String id, List<String> waiting, String twinOf) {
    static Mark parse(String line) {
      List<String> fields = List.of(line.split("\t", -1));
      return fields.size() == 1
          ? new Mark(line, List.of(), "")
          : new Mark(
              fields.get(0),
              ((List<?>) Json.parse(fields.get(1))).stream().map(String.class::cast).toList(),
              fields.get(2));
    }

    String format() {
      return id + "\t" + Json.write(waiting) + "\t" + twinOf;
    }
  }

  ConflictCopies(Transaction transaction, Folder folder, boolean enabled) {
    this.transaction = transaction;
    this.folder = folder;
    this.enabled = enabled;
  }

  /** Whether every line of a copy, as it is on disk, has been merged in. */
  public static boolean isTakenIn(Folder folder, String name, FileStat stat) {
    Mark mark = marks(folder).get(id(name, stat));
    return mark != null && mark.waiting().isEmpty();
  }

  /** Whether a copy shows that a sync tool has just swapped one version for another. */
  boolean haveJustAppeared() {
    return !fresh().isEmpty();
  }

  /** What the copies that have just appeared say of a name. */
  List<TagRecord> newLinesOf(String name) {
    return fresh().stream()
        .flatMap(path -> read(path).stream())
        .map(copy -> copy.content().get(name, false))
        .filter(Objects::nonNull)
        .toList();
  }

  /**
   * Merges in what is new, and returns the folder's marks.
   *
   * @param names all names in the folder; null if it was not listed, so that no copy is new
   */
  String takeIn(@Nullable List<String> names, boolean sidecarChanged, boolean folderIsNew) {
    Map<String, Mark> marks = marks(folder);
    if (!enabled
        || (names == null && marks.values().stream().allMatch(mark -> mark.waiting().isEmpty()))) {
      return enabled ? folder.sidecar().conflictCopies() : "";
    }
    StringJoiner taken = new StringJoiner("\n");
    copiesAmong(names == null ? Folders.listOrNone(folder.path()) : names)
        .forEach(
            (path, stat) -> {
              Mark known = marks.get(id(path.name(), stat));
              // It may have been merged in long ago, and the stamps of what was removed since have
              // lapsed.
              boolean stale =
                  folderIsNew
                      && stat.stamp().mtime() / 1000
                          < WallClock.ago(transaction.settings().keepMissing())
                      && !transaction.settings().merging().followsStores();
              Optional<Mark> mark =
                  known != null
                      ? Optional.of(
                          new Mark(
                              known.id(), mergeLines(path, known.waiting(), false), known.twinOf()))
                      : read(path)
                          .map(
                              copy ->
                                  new Mark(
                                      id(path.name(), stat),
                                      mergeLines(path, copy.content().names(), stale),
                                      !sidecarChanged
                                              && stat.stamp().mtime() >= folder.sidecar().mtime()
                                              && isTwin(path)
                                          ? folder.sidecar().stamp()
                                          : ""));
              mark.ifPresent(done -> taken.add(done.format()));
            });
    return taken.toString();
  }

  /** Returns the names that must still wait. */
  private List<String> mergeLines(FilePath path, Collection<String> names, boolean stale) {
    List<String> waiting = new ArrayList<>();
    for (String name : names) {
      Entry entry =
          transaction.index().entries().holding(folder.place(name)).stream()
              .max(Comparator.comparing(Entry::isPresent))
              .orElse(null);
      TagRecord line =
          entry == null
              ? null
              : read(path).map(copy -> copy.content().get(name, false)).orElse(null);
      if (entry == null || line == null) {
        waiting.add(name);
      } else if (stale) {
        LineVersions.offer(transaction, entry, line);
      } else {
        LineVersions.mergeLoser(transaction, entry, line);
        transaction.save(entry);
        // The other side cannot merge without the stamps, so they wait no longer.
        OutsideEdits edits = transaction.index().outsideEdits();
        edits.of(entry).forEach(edits::remove);
        transaction.wantStampsWritten(entry);
      }
    }
    return waiting;
  }

  /** Looks at the disk, as a copy may have come since the folder was listed. */
  private List<FilePath> fresh() {
    if (fresh == null) {
      Map<String, Mark> marks = marks(folder);
      fresh =
          copiesAmong(enabled ? Folders.listOrNone(folder.path()) : List.of()).entrySet().stream()
              .filter(
                  copy -> {
                    Mark mark = marks.get(id(copy.getKey().name(), copy.getValue()));
                    return mark == null
                        || (!mark.twinOf().isEmpty()
                            && mark.twinOf().equals(folder.sidecar().stamp())
                            && copy.getValue().stamp().ctime() / 1000
                                > WallClock.ago(ONE_TRANSFER));
                  })
              .map(Map.Entry::getKey)
              .toList();
    }
    return fresh;
  }

  private Map<FilePath, FileStat> copiesAmong(List<String> names) {
    Map<FilePath, FileStat> copies = new TreeMap<>();
    for (String name : names) {
      if (ConflictNames.isCopy(name, transaction.settings().roots().sidecarName())
          && FileStat.isFileAt(folder.path().child(name))) {
        copies.computeIfAbsent(folder.path().child(name), path -> FileStat.orNull(path, false));
      }
    }
    return copies;
  }

  private Optional<SidecarFile> read(FilePath path) {
    return read.computeIfAbsent(
        path,
        unread -> {
          try {
            SidecarFile copy = SidecarFile.read(path, name -> false);
            transaction.reportOrClear(path, Problem.Kind.SIDECAR, copy.firstError());
            return Optional.of(copy);
          } catch (IOException e) {
            transaction.report(path, Problem.Kind.SIDECAR, Reasons.cannot("read", path, e));
            return Optional.empty();
          }
        });
  }

  private boolean isTwin(FilePath path) {
    try {
      return TextFile.read(path, Sidecar.MAX_MEBIBYTES, false)
          .equals(
              TextFile.read(
                  transaction.settings().sidecarIn(folder.path()), Sidecar.MAX_MEBIBYTES, false));
    } catch (IOException unreadable) {
      return false;
    }
  }

  private static Map<String, Mark> marks(Folder folder) {
    String text = folder.sidecar().conflictCopies();
    return text.isEmpty()
        ? Map.of()
        : text.lines().map(Mark::parse).collect(Collectors.toMap(Mark::id, mark -> mark));
  }

  private static String id(String name, FileStat stat) {
    return stat.stamp().size() + ":" + stat.stamp().mtime() + ":" + Json.quote(name);
  }
}
