package dev.tagd.reconcile;

import static java.util.Objects.requireNonNull;

import dev.tagd.fs.AtomicFile;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Reasons;
import dev.tagd.fs.Xattrs;
import dev.tagd.index.Entry;
import dev.tagd.scan.Update;
import dev.tagd.store.AttributeStore;
import dev.tagd.store.FileAttributes;
import dev.tagd.store.Stores;
import dev.tagd.tag.EffectiveTags;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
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
  static void run(Update update, Entry entry, Stores stores) throws IOException {
    Map<AttributeStore, TagRecord> wanted = wanted(stores, entry.own(), entry::effective);
    if (wanted.entrySet().stream()
        .allMatch(store -> store.getValue().equals(entry.tagging().seenIn(store.getKey().id())))) {
      return;
    }
    FileStat before = FileStat.of(entry.path(), true);
    FileAttributes attributes = FileAttributes.read(entry.path(), stores.attributes());
    if (before == null
        || !before.stamp().isSameFileInPlace(entry.stamp())
        || attributes.records().entrySet().stream()
            .anyMatch(store -> !store.getValue().equals(entry.tagging().seenIn(store.getKey())))) {
      throw new AtomicFile.ChangedException();
    }
    if (stores.sidecar() && before.links() > 1 && isLinkedIntoReadOnlyRoot(update, entry)) {
      return;
    }
    update.observer().writingAttributes(entry.path());
    Map<AttributeStore, IOException> failures = attributes.write(wanted);
    FileStat after = FileStat.of(entry.path(), true);
    Map<String, TagRecord> held = new HashMap<>(attributes.records());
    wanted.forEach(
        (store, record) ->
            held.computeIfPresent(
                store.id(), (id, old) -> failures.containsKey(store) ? old : record));
    // The new ctime is put down to this write only if nothing else is seen to have happened.
    boolean ours =
        after != null
            && after.stamp().isSameFile(before.stamp())
            && after.stamp().hasSizeAndTimeOf(before.stamp())
            && FileAttributes.read(entry.path(), stores.attributes()).records().equals(held);
    for (Entry name :
        before.links() > 1 && !entry.isFolder() ? namesOf(update, entry) : List.of(entry)) {
      name.setTagging(name.tagging().withSeen(held));
      if (ours && name.stamp().equals(before.stamp())) {
        name.setStamp(requireNonNull(after).stamp(), name.owner());
      }
      update.index().entries().save(name);
    }
    throwFirst(failures, stores, entry.path(), before, update.observer()::notice);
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

  /**
   * Its attributes are then those of a file that must not be written, and the sidecar has to do.
   */
  private static boolean isLinkedIntoReadOnlyRoot(Update update, Entry entry) {
    return update.index().entries().withInode(entry.stamp().inode()).stream()
        .anyMatch(
            link ->
                link.isPresent()
                    && link.stamp().isSameFile(entry.stamp())
                    && update.rootOf(link).readOnly());
  }

  /**
   * Hard links share their attributes. Those that knew what was there must not take this for news,
   * even if a rename or a new link has since moved the ctime.
   */
  private static List<Entry> namesOf(Update update, Entry entry) {
    return Stream.concat(
            Stream.of(entry),
            update.index().entries().withInode(entry.stamp().inode()).stream()
                .filter(
                    link ->
                        link.id() != entry.id()
                            && link.stamp().isSameFile(entry.stamp())
                            && link.tagging().seen().equals(entry.tagging().seen())))
        .toList();
  }
}
