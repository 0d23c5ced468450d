package dev.tagd.write;

import dev.tagd.config.Roots;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.AtomicFile;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Pinned;
import dev.tagd.fs.Reasons;
import dev.tagd.fs.Xattrs;
import dev.tagd.index.Entry;
import dev.tagd.index.Index;
import dev.tagd.store.AttributeStore;
import dev.tagd.store.FileAttributes;
import dev.tagd.store.Stores;
import dev.tagd.tag.EffectiveTags;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Brings the attributes of one file into line, without making it look changed to a scan. */
final class AttributeWrite {
  private static final Set<Long> DEVICES_WITHOUT = ConcurrentHashMap.newKeySet();

  private AttributeWrite() {}

  /** What each attribute should hold. */
  static Map<AttributeStore, TagRecord> wanted(
      Stores stores, TagRecord own, Supplier<EffectiveTags> all) {
    Map<AttributeStore, TagRecord> wanted = new LinkedHashMap<>();
    stores.attributes().forEach(store -> wanted.put(store, stores.wanted(store, own, all)));
    return wanted;
  }

  /** Throws {@link AtomicFile.ChangedException} if an attribute is not as it was last seen. */
  static void run(Transaction transaction, Pinned folder, Entry entry, Stores stores)
      throws IOException {
    Map<AttributeStore, TagRecord> wanted = wanted(stores, entry.own(), entry::effective);
    if (wanted.entrySet().stream()
        .allMatch(store -> store.getValue().equals(entry.tagging().seenIn(store.getKey().id())))) {
      return;
    }
    try (Pinned file = transaction.settings().roots().guard().open(folder, entry.path())) {
      write(transaction, file, entry, stores, wanted);
    } catch (NoSuchFileException e) {
      throw new AtomicFile.ChangedException();
    }
  }

  private static void write(
      Transaction transaction,
      Pinned file,
      Entry entry,
      Stores stores,
      Map<AttributeStore, TagRecord> wanted)
      throws IOException {
    FileStat before = file.stat();
    FileAttributes attributes = FileAttributes.read(file.route(), stores.attributes());
    if (!before.stamp().isSameFileInPlace(entry.stamp())
        || attributes.records().entrySet().stream()
            .anyMatch(store -> !store.getValue().equals(entry.tagging().seenIn(store.getKey())))) {
      throw new AtomicFile.ChangedException();
    }
    if (!mayWrite(linksOf(transaction.index(), before), transaction.settings().roots(), stores)) {
      return;
    }
    transaction.observer().writingAttributes(entry.path());
    Map<AttributeStore, IOException> failures = attributes.write(wanted);
    FileStat after = file.stat();
    Map<String, TagRecord> held = new HashMap<>(attributes.records());
    wanted.forEach(
        (store, record) ->
            held.computeIfPresent(
                store.id(), (id, old) -> failures.containsKey(store) ? old : record));
    // The new ctime is put down to this write only if nothing else is seen to have happened.
    boolean ours =
        after.stamp().isSameFile(before.stamp())
            && after.stamp().hasSizeAndTimeOf(before.stamp())
            && FileAttributes.read(file.route(), stores.attributes()).records().equals(held);
    for (Entry name :
        before.links() > 1 && !entry.isFolder() ? namesOf(transaction, entry) : List.of(entry)) {
      name.setTagging(name.tagging().withSeen(held));
      if (ours && name.stamp().equals(before.stamp())) {
        name.setStamp(after.stamp(), name.owner());
      }
      transaction.index().entries().save(name);
    }
    throwFirst(failures, stores, entry.path(), before, transaction.observer()::notice);
  }

  /** A file system without attributes is no failure for a store that is optional. */
  static void throwFirst(
      Map<AttributeStore, IOException> failures,
      Stores stores,
      FilePath path,
      FileStat stat,
      Consumer<String> notices)
      throws IOException {
    for (Map.Entry<AttributeStore, IOException> failure : failures.entrySet()) {
      if (!(failure.getValue() instanceof Xattrs.UnsupportedException
          && stores.optional().contains(failure.getKey().id()))) {
        throw new IOException(
            Reasons.of(failure.getValue()) + " (store " + failure.getKey().id() + ")",
            failure.getValue());
      }
      if (DEVICES_WITHOUT.add(stat.device())) {
        notices.accept(
            "the file system of "
                + path.parent()
                + " has no extended attributes, so tags there are kept in sidecars only");
      }
    }
  }

  /** The present entries for the names of a file that has several. */
  static List<Entry> linksOf(Index index, FileStat file) {
    return !file.isFile() || file.links() == 1
        ? List.of()
        : index.entries().withInode(file.stamp().inode()).stream()
            .filter(link -> link.isPresent() && link.stamp().isSameFile(file.stamp()))
            .toList();
  }

  /**
   * Hard links share their attributes, so those of a file that is also in a read-only root are left
   * alone. The sidecar then holds the tags; where there is none, this throws.
   */
  static boolean mayWrite(List<Entry> links, Roots roots, Stores stores) throws IOException {
    for (Entry link : links) {
      if (roots.optionsOf(link.place().folderPath()).readOnly()) {
        if (stores.sidecar()) {
          return false;
        }
        throw new IOException("it is a hard link to " + link.path() + ", whose root is read_only");
      }
    }
    return true;
  }

  /**
   * Hard links share their attributes. Those that knew what was there must not take this for news,
   * even if a rename or a new link has since moved the ctime.
   */
  private static List<Entry> namesOf(Transaction transaction, Entry entry) {
    return Stream.concat(
            Stream.of(entry),
            transaction.index().entries().withInode(entry.stamp().inode()).stream()
                .filter(
                    link ->
                        link.id() != entry.id()
                            && link.stamp().isSameFile(entry.stamp())
                            && link.tagging().seen().equals(entry.tagging().seen())))
        .toList();
  }
}
