package dev.tagd.write;

import static java.util.Objects.requireNonNull;

import dev.tagd.engine.IndexWriter;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Pinned;
import dev.tagd.index.Folder;
import dev.tagd.scan.ConflictCopies;
import dev.tagd.store.Sidecar;
import dev.tagd.store.SidecarFile;
import dev.tagd.tag.LineMerge;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.util.Objects;

/**
 * Finds and deletes the files that have nothing left to say: empty sidecars, and conflict copies
 * that are all merged in.
 */
final class SpentSidecars {
  private SpentSidecars() {}

  /**
   * Whether the sidecar, as it is on disk, has all that a conflict copy of it has, or something
   * later.
   */
  static boolean isMergedIn(Transaction transaction, SidecarFile copy) throws IOException {
    Folder folder = transaction.index().folders().at(copy.path().parent());
    FileStat stat = copy.stat();
    if (folder == null
        || stat == null
        || copy.firstError().isPresent()
        || !ConflictCopies.isTakenIn(folder, copy.path().name(), stat)) {
      return false;
    }
    Sidecar sidecar =
        SidecarFile.read(transaction.settings().sidecarIn(folder.path()), name -> false).content();
    return copy.content().names().stream()
        .filter(name -> FileStat.orNull(folder.path().child(name), false) != null)
        .allMatch(
            name -> {
              TagRecord line = sidecar.get(name, false);
              return line != null
                  && covers(
                      line.withoutInferred(), requireNonNull(copy.content().get(name, false)));
            });
  }

  static void delete(IndexWriter indexWriter, SidecarFile file) throws IOException {
    try (Pinned folder = indexWriter.settings().roots().guard().openFolder(file.path().parent())) {
      indexWriter.atomicFile().delete(folder.name(file.path().name()), requireNonNull(file.stat()));
    }
  }

  private static boolean covers(TagRecord line, TagRecord version) {
    TagRecord merged = LineMerge.of(line, version);
    return merged.keys().stream()
        .allMatch(
            key -> {
              Tag tag = merged.tags().get(key);
              Tag held = line.tags().get(key);
              return tag == null
                  || (held != null
                      && Objects.equals(held.value(), tag.value())
                      && merged.note(key).rivals().equals(line.note(key).rivals()));
            });
  }
}
