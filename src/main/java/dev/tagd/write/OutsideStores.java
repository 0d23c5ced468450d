package dev.tagd.write;

import dev.tagd.config.Settings;
import dev.tagd.derive.DiskTags;
import dev.tagd.engine.IndexWriter;
import dev.tagd.fs.AtomicFile;
import dev.tagd.fs.BusyException;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.Reasons;
import dev.tagd.index.Journal;
import dev.tagd.store.Stores;
import dev.tagd.store.TagStore;
import dev.tagd.tag.EffectiveTags;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Edits stores straight on the disk, for names that the index does not have. Nothing is journalled.
 */
public final class OutsideStores {
  private static final int ATTEMPTS = 5;

  private final IndexWriter indexWriter;
  private final Settings settings;
  private final BiConsumer<FilePath, String> failures;

  /** What a file held, and what it is to hold. */
  private record Edited(String name, TagRecord before, TagRecord after) {}

  public OutsideStores(IndexWriter indexWriter, BiConsumer<FilePath, String> failures) {
    this.indexWriter = indexWriter;
    this.settings = indexWriter.settings();
    this.failures = failures;
  }

  /** Edits the own tags of files, in all their stores. */
  public void edit(
      List<FilePath> paths, TagEdit edit, Consumer<Journal.Change> changes, boolean dryRun) {
    DiskTags disk = new DiskTags(settings, warning -> {});
    Map<FilePath, List<String>> byFolder =
        paths.stream()
            .collect(
                Collectors.groupingBy(
                    FilePath::parent,
                    TreeMap::new,
                    Collectors.mapping(FilePath::name, Collectors.toList())));
    byFolder.forEach(
        (folder, names) -> {
          Function<String, Function<TagRecord, EffectiveTags>> derive =
              name -> own -> disk.effective(folder.child(name), own);
          new Patch(folder, names, store -> true, derive)
              .run((name, own) -> edit.apply(folder.child(name), own, derive.apply(name)), dryRun)
              .forEach(
                  done ->
                      Journal.Change.between(folder.child(done.name()), done.before(), done.after())
                          .forEach(changes));
        });
  }

  /**
   * Edits only the stores that a rename leaves behind, for names that need not exist. {@code edit}
   * may be asked more than once.
   *
   * @return what each name held before; nothing if the edit failed
   */
  public Map<String, TagRecord> editBeside(
      FilePath folder,
      List<String> names,
      BiFunction<String, TagRecord, TagRecord> edit,
      boolean dryRun) {
    Map<String, TagRecord> before = new TreeMap<>();
    if (!names.isEmpty()) {
      new Patch(
              folder,
              names,
              store -> !store.movesWith(folder.child(names.get(0))),
              name -> own -> EffectiveTags.EMPTY)
          .run(edit, dryRun)
          .forEach(done -> before.put(done.name(), done.before()));
    }
    return before;
  }

  /** One edit of some stores in one folder. */
  private final class Patch {
    private final FilePath folder;
    private final List<String> names;
    private final Stores stores;
    private final List<TagStore> chosen;
    private final Function<String, Function<TagRecord, EffectiveTags>> derive;

    Patch(
        FilePath folder,
        List<String> names,
        Predicate<TagStore> choose,
        Function<String, Function<TagRecord, EffectiveTags>> derive) {
      this.folder = folder;
      this.names = names;
      this.stores = settings.roots().optionsOf(folder).stores();
      this.chosen = stores.all().stream().filter(choose).toList();
      this.derive = derive;
    }

    /** All writers in this process share one temporary name, so this holds the lock. */
    List<Edited> run(BiFunction<String, TagRecord, TagRecord> edit, boolean dryRun) {
      return indexWriter
          .lock()
          .hold(
              () -> {
                for (int attempt = 1; ; attempt++) {
                  try {
                    return attempt(edit, dryRun);
                  } catch (IOException e) {
                    if (attempt == ATTEMPTS
                        || !(e instanceof AtomicFile.ChangedException
                            || e instanceof BusyException)) {
                      String message =
                          Reasons.cannot(
                              "write",
                              chosen.get(chosen.size() - 1).locate(folder.child(names.get(0))),
                              e);
                      names.forEach(name -> failures.accept(folder.child(name), message));
                      return List.of();
                    }
                  }
                }
              });
    }

    private List<Edited> attempt(BiFunction<String, TagRecord, TagRecord> edit, boolean dryRun)
        throws IOException {
      List<TagStore.Contents> contents = new ArrayList<>();
      for (TagStore store : chosen) {
        contents.add(store.read(folder, Set.copyOf(names)::contains));
      }
      List<Edited> edits = new ArrayList<>();
      for (String name : names) {
        for (TagStore.Contents store : contents) {
          store.requirePatchable(name);
        }
        TagRecord own = Stores.union(contents, name);
        edits.add(new Edited(name, own, edit.apply(name, own)));
      }
      // The store whose values win is written first. If that fails, the others stay as they are.
      for (int i = chosen.size() - 1; i >= 0 && !dryRun; i--) {
        Map<String, Map<String, TagRecord>> wanted = new LinkedHashMap<>();
        for (Edited one : edits) {
          wanted.put(
              one.name(),
              chosen.get(i).wanted(one.after(), () -> derive.apply(one.name()).apply(one.after())));
        }
        contents
            .get(i)
            .patch(new GuardedDestination(indexWriter, stores), wanted)
            .forEach(
                (name, e) ->
                    failures.accept(
                        folder.child(name),
                        Reasons.cannot("write the tags of", folder.child(name), e)));
      }
      return edits;
    }
  }
}
