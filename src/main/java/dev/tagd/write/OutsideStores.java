package dev.tagd.write;

import static java.util.Objects.requireNonNull;

import dev.tagd.config.Settings;
import dev.tagd.config.WriteGuard;
import dev.tagd.derive.DiskTags;
import dev.tagd.engine.IndexWriter;
import dev.tagd.fs.AtomicFile;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Pinned;
import dev.tagd.fs.Reasons;
import dev.tagd.index.Entry;
import dev.tagd.index.Journal;
import dev.tagd.store.FileAttributes;
import dev.tagd.store.Sidecar;
import dev.tagd.store.SidecarFile;
import dev.tagd.store.Stores;
import dev.tagd.tag.EffectiveTags;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Edits the stores of files that are not in the index. Nothing of this is journalled. */
public final class OutsideStores {
  private static final int ATTEMPTS = 5;

  private final IndexWriter indexWriter;
  private final Settings settings;
  private final BiConsumer<FilePath, String> failures;

  /** Works out the new lines from a sidecar as it is now. It may be asked again. */
  public interface LineEdit {
    Map<String, TagRecord> plan(SidecarFile sidecar) throws IOException;
  }

  public OutsideStores(IndexWriter indexWriter, BiConsumer<FilePath, String> failures) {
    this.indexWriter = indexWriter;
    this.settings = indexWriter.settings();
    this.failures = failures;
  }

  static Map<FilePath, List<FilePath>> byFolder(Collection<FilePath> paths) {
    return paths.stream()
        .collect(Collectors.groupingBy(FilePath::parent, TreeMap::new, Collectors.toList()));
  }

  public void edit(
      List<FilePath> paths, TagEdit edit, Consumer<Journal.Change> changes, boolean dryRun) {
    DiskTags disk = new DiskTags(settings, warning -> {});
    byFolder(paths)
        .forEach(
            (folder, files) -> {
              Stores stores = settings.roots().optionsOf(folder).stores();
              Map<FilePath, FileAttributes> attributes = new HashMap<>();
              Map<FilePath, TagRecord> before = new HashMap<>();
              Map<FilePath, TagRecord> after = new LinkedHashMap<>();
              boolean written =
                  editLines(
                      folder,
                      files,
                      sidecar -> {
                        Map<String, TagRecord> lines = new HashMap<>();
                        for (FilePath file : files) {
                          FileAttributes held = FileAttributes.read(file, stores.attributes());
                          TagRecord own =
                              DiskTags.union(held, stores, sidecar.lineToEdit(file.name(), false))
                                  .own();
                          TagRecord edited =
                              edit.apply(file, own, tags -> disk.effective(file, tags));
                          attributes.put(file, held);
                          before.put(file, own);
                          after.put(file, edited);
                          lines.put(file.name(), edited);
                        }
                        return dryRun ? Map.of() : lines;
                      });
              for (FilePath file : written ? files : List.<FilePath>of()) {
                TagRecord own = requireNonNull(after.get(file));
                Journal.Change.between(file, requireNonNull(before.get(file)), own)
                    .forEach(changes);
                if (!dryRun) {
                  writeAttributes(
                      requireNonNull(attributes.get(file)),
                      stores,
                      own,
                      () -> disk.effective(file, own));
                }
              }
            });
  }

  /** Edits a folder's sidecar. If that fails, it is a failure for each of the given files. */
  public boolean editLines(FilePath folder, Collection<FilePath> files, LineEdit edit) {
    // All writers in this process share one temporary name.
    return indexWriter.lock().hold(() -> tryEditLines(folder, files, edit));
  }

  private boolean tryEditLines(FilePath folder, Collection<FilePath> files, LineEdit edit) {
    FilePath path = settings.sidecarIn(folder);
    boolean enabled = settings.roots().optionsOf(folder).stores().sidecar();
    Set<String> names = files.stream().map(FilePath::name).collect(Collectors.toSet());
    for (int attempt = 1; ; attempt++) {
      try {
        SidecarFile sidecar =
            enabled
                ? SidecarFile.read(path, names::contains)
                : new SidecarFile(path, null, Sidecar.EMPTY);
        Map<String, TagRecord> lines = new HashMap<>(edit.plan(sidecar));
        lines
            .entrySet()
            .removeIf(line -> line.getValue().equals(sidecar.content().get(line.getKey(), false)));
        if (enabled && !lines.isEmpty()) {
          try (Pinned open = settings.roots().guard().openFolder(folder)) {
            sidecar.write(open, lines, indexWriter.atomicFile());
          }
        }
        return true;
      } catch (IOException e) {
        if (attempt == ATTEMPTS
            || !(e instanceof AtomicFile.ChangedException
                || e instanceof SidecarFile.BusyException)) {
          files.forEach(file -> failures.accept(file, Reasons.cannot("write", path, e)));
          return false;
        }
      }
    }
  }

  private void writeAttributes(
      FileAttributes attributes, Stores stores, TagRecord own, Supplier<EffectiveTags> all) {
    FilePath path = attributes.file();
    WriteGuard guard = settings.roots().guard();
    try (Pinned folder = guard.openFolder(path.parent());
        Pinned file = guard.open(folder, path)) {
      FileStat stat = file.stat();
      List<Entry> links = indexWriter.read(index -> AttributeWrite.linksOf(index, stat));
      if (AttributeWrite.mayWrite(links, settings.roots(), stores)) {
        AttributeWrite.throwFirst(
            attributes.of(file.route()).write(AttributeWrite.wanted(stores, own, all)),
            stores,
            path,
            stat,
            indexWriter.observer()::notice);
      }
    } catch (IOException e) {
      failures.accept(path, Reasons.cannot("write the tags of", path, e));
    }
  }
}
