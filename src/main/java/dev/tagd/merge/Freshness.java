package dev.tagd.merge;

import static java.util.Objects.requireNonNull;

import dev.tagd.engine.Transaction;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.index.Entry;
import dev.tagd.index.Folder;
import dev.tagd.index.Problem;
import dev.tagd.scan.FolderSidecar;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Checks, just before tags are merged on a hash, that the index is still right about a file. */
public final class Freshness {
  private final Map<FilePath, Boolean> offline = new HashMap<>();
  private final Map<FilePath, Boolean> sidecarsFresh = new HashMap<>();
  private final Set<FilePath> stale = new HashSet<>();

  /** The files that were found to have changed. */
  public Set<FilePath> stale() {
    return stale;
  }

  public boolean isOffline(Transaction transaction, Entry entry) {
    return offline.computeIfAbsent(
        entry.place().folderPath(),
        path -> folder(transaction, path).state() != Folder.State.PRESENT);
  }

  public boolean isFresh(Transaction transaction, Entry entry) {
    if (!entry.isPresent()) {
      return true;
    }
    FileStat now = FileStat.orNull(entry.path(), true);
    boolean fresh =
        now != null
            && now.stamp().equals(entry.stamp())
            && (!transaction.rootOf(entry).stores().hasSidecar()
                || sidecarsFresh.computeIfAbsent(
                    entry.place().folderPath(), path -> isSidecarFresh(transaction, path)));
    if (!fresh) {
      stale.add(entry.path());
    }
    return fresh;
  }

  /**
   * A sidecar that cannot be read counts as unchanged. Otherwise its files would never be merged.
   */
  private static boolean isSidecarFresh(Transaction transaction, FilePath path) {
    Folder folder = folder(transaction, path);
    return FolderSidecar.isAsSeen(transaction.settings(), folder)
        || (folder.reread()
            && transaction
                .index()
                .problems()
                .has(transaction.settings().sidecarIn(path), Problem.Kind.SIDECAR));
  }

  private static Folder folder(Transaction transaction, FilePath path) {
    return requireNonNull(transaction.index().folders().at(path));
  }
}
