package dev.tagd.hub;

import static java.util.Objects.requireNonNull;

import dev.tagd.config.MergeOptions;
import dev.tagd.config.Settings;
import dev.tagd.derive.IndexedContexts;
import dev.tagd.fs.Bytes;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.HashAlgorithm;
import dev.tagd.index.Content;
import dev.tagd.index.Entry;
import dev.tagd.index.Index;
import dev.tagd.index.Outbox;
import dev.tagd.index.SharedContents;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What this machine has of one content in the outbox, as of one moment.
 *
 * @param seen what was last seen in the hub; empty if it was never told of the content
 * @param files how many copies here are shared
 * @param paths theirs, each ended by a NUL; empty if the hub is told none
 * @param view what was last seen in the hub, with what has happened here since
 * @param waits whether its tags must wait for a merge here, or for a hash
 */
record LocalContent(
    Outbox.Item item,
    Optional<SharedContents.Seen> seen,
    int files,
    String paths,
    SharedLine tags,
    SharedLine view,
    boolean waits) {
  /** Room for a few hundred paths. Further copies are only counted. */
  private static final int MAX_PATHS_LENGTH = 16_000;

  /** Reads the items of a page, in their order. */
  static List<LocalContent> read(
      Index index, Settings settings, String machine, List<Outbox.Item> items) {
    Map<ContentHash, List<Entry>> entries = entriesOf(index, items);
    LocalChanges changes = new LocalChanges(machine, settings.merging()::isLocal);
    IndexedContexts contexts = new IndexedContexts(index, settings);
    return items.stream()
        .map(
            queued -> {
              List<Entry> all = entries.getOrDefault(queued.hash(), List.of());
              List<Entry> copies = shared(settings, all);
              // A file may have become unshared since its changes were queued.
              Outbox.Item item =
                  copies.isEmpty()
                          && all.stream()
                              .anyMatch(
                                  entry -> !settings.roots().shares(entry.place().folderPath()))
                      ? queued.withoutChanges()
                      : queued;
              boolean waits =
                  all.stream().anyMatch(entry -> entry.isPresent() && entry.content().isWanted())
                      || (all.stream().anyMatch(entry -> !entry.tagging().isBlank())
                          && index.groups().isUnmerged(item.hash()));
              Optional<SharedContents.Seen> seen = index.shared().get(item.hash());
              SharedLine tags =
                  waits
                      ? SharedLine.EMPTY
                      : new TagsHere(index, settings, contexts, machine).of(copies, item);
              return new LocalContent(
                  item,
                  seen,
                  copies.size(),
                  settings.hub().orElseThrow().paths() ? pathsOf(copies) : "",
                  tags,
                  changes.into(
                      SharedLine.parse(seen.map(SharedContents.Seen::line).orElse("")),
                      tags,
                      item.changes().changes()),
                  waits);
            })
        .toList();
  }

  static Map<ContentHash, List<Entry>> entriesOf(Index index, List<Outbox.Item> items) {
    Map<ContentHash, List<Entry>> entries = new HashMap<>();
    index
        .copies()
        .each(
            items.stream().map(Outbox.Item::hash).toList(),
            all -> entries.put(requireNonNull(all.get(0).content().hash()), all));
    return entries;
  }

  /**
   * The copies that the hub is about. One that is being hashed again counts until it is known to
   * have changed. The hub must not bridge files that are no copies here, so they all have one
   * owner: that of the oldest.
   */
  static List<Entry> shared(Settings settings, List<Entry> all) {
    List<Entry> copies =
        all.stream()
            .filter(
                entry ->
                    entry.isPresent()
                        && !entry.isBlank()
                        && entry.content().state() != Content.State.FAILED
                        && settings.roots().shares(entry.place().folderPath()))
            .sorted(Comparator.comparingLong(Entry::id))
            .toList();
    MergeOptions options = settings.merging();
    return copies.size() < 2
        ? copies
        : copies.stream()
            .filter(
                copy ->
                    options.ownerGroupOf(copy.owner())
                        == options.ownerGroupOf(copies.get(0).owner()))
            .toList();
  }

  /** A digest of what the hub is told of the copies. */
  long places() {
    return ByteBuffer.wrap(HashAlgorithm.MD5.hash(Bytes.encode(files + paths)).toBytes()).getLong();
  }

  /** Whether the view has been merged with the hub before, and is not made of the files alone. */
  boolean hasMerged() {
    return seen.filter(SharedContents.Seen::merged).isPresent();
  }

  /** What to keep before the hub is told, as its answer may be lost. */
  SharedContents.Seen asSent() {
    return new SharedContents.Seen(
        view.format(),
        seen.map(SharedContents.Seen::places).orElse(0L),
        seen.map(SharedContents.Seen::others).orElse(0L),
        hasMerged());
  }

  /** Whether the hub need not hear of it. What is not shared is never named there. */
  boolean isQuiet(HubMerge merge) {
    if (!item.changes().changes().isEmpty() && !waits) {
      return false;
    }
    if (seen.isEmpty()) {
      return files == 0 && !item.mustAsk();
    }
    return !item.mustAsk()
        && files > 0
        && (hasMerged() || waits)
        && seen.get().places() == places()
        && merge.of(view, view, tags.order()).format().equals(seen.get().line());
  }

  private static String pathsOf(List<Entry> copies) {
    StringBuilder paths = new StringBuilder();
    copies.stream()
        .map(copy -> copy.path().text())
        .sorted()
        .forEach(
            path ->
                paths.append(paths.length() + path.length() < MAX_PATHS_LENGTH ? path + "\0" : ""));
    return paths.toString();
  }
}
