package dev.tagd.write;

import dev.tagd.engine.Transaction;
import dev.tagd.fs.AtomicFile;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Pinned;
import dev.tagd.index.Entry;
import dev.tagd.store.AttributeFormat;
import dev.tagd.store.FileAttributes;
import dev.tagd.store.Stores;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Brings the attributes of one file into line, without making it look changed to a scan. */
final class AttributeWrite {

  private AttributeWrite() {}

  /** Throws {@link AtomicFile.ChangedException} if an attribute is not as it was last seen. */
  static void run(Transaction transaction, Pinned folder, Entry entry, Stores stores)
      throws IOException {
    Map<AttributeFormat, TagRecord> wanted =
        stores.attributes().byFormat(stores.attributes().wanted(entry.own(), entry::effective));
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
      Map<AttributeFormat, TagRecord> wanted)
      throws IOException {
    FileStat before = file.statAtOpening();
    List<AttributeFormat> formats = stores.attributes().formats();
    FileAttributes attributes =
        FileAttributes.read(file.route(), formats).against(formats, entry.tagging().seen());
    if (!before.stamp().isSameFileInPlace(entry.stamp())
        || attributes.records().entrySet().stream()
            .anyMatch(store -> !store.getValue().equals(entry.tagging().seenIn(store.getKey())))) {
      throw new AtomicFile.ChangedException();
    }
    if (!GuardedDestination.mayWrite(
        GuardedDestination.linksOf(transaction.index(), before),
        transaction.settings().roots(),
        stores)) {
      return;
    }
    transaction.observer().writingAttributes(entry.path());
    Map<AttributeFormat, IOException> failures = file.whileWritable(() -> attributes.write(wanted));
    FileStat after = file.stat();
    Map<String, TagRecord> held = new HashMap<>(attributes.records());
    wanted.forEach(
        (store, record) ->
            held.computeIfPresent(
                store.id(), (id, old) -> failures.containsKey(store) ? old : record));
    // The write moved the ctime. Record the new one, so that the file is not hashed again, unless
    // something else changed too.
    boolean ours =
        after.stamp().isSameFile(before.stamp())
            && after.stamp().hasSizeAndTimeOf(before.stamp())
            && FileAttributes.read(file.route(), formats)
                .against(formats, held)
                .records()
                .equals(held);
    for (Entry name :
        before.links() > 1 && !entry.isFolder() ? namesOf(transaction, entry) : List.of(entry)) {
      name.setTagging(name.tagging().withSeen(held));
      if (ours && name.stamp().equals(before.stamp())) {
        name.setStamp(after.stamp(), name.owner());
      }
      transaction.index().entries().save(name);
    }
    Optional<IOException> failure =
        stores
            .attributes()
            .firstFailure(failures, entry.path(), before, transaction.observer()::notice);
    if (failure.isPresent()) {
      throw failure.get();
    }
  }

  /**
   * The entries to update after a write: this one and its hard links, which share its attributes.
   * Otherwise a scan of a link would take the write for a person's edit.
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
