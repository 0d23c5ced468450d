package dev.tagd.scan;

import dev.tagd.config.Root;
import dev.tagd.config.Settings;
import dev.tagd.fs.FilePath;
import dev.tagd.index.Entry;
import dev.tagd.index.Index;
import dev.tagd.index.Journal;
import dev.tagd.index.Problem;
import dev.tagd.ontology.Consequences;
import dev.tagd.store.AttributeStore;
import dev.tagd.store.Stores;
import dev.tagd.tag.TagRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One transaction on the index. Entries are saved through it, so that all that depends on them
 * (derived tags, pending writes, groups of copies) is right again by the time it commits.
 */
public final class Update {
  private final Workspace workspace;
  private final Index index;
  private final Settings settings;
  private final Consequences consequences;
  private final Batch batch;
  private final Deriver deriver;
  private final GroupRefresh groups = new GroupRefresh(this);
  private final List<Problem> newProblems = new ArrayList<>();
  private long tagChanges;
  private boolean hashesWanted;

  Update(
      Workspace workspace,
      Index index,
      Settings settings,
      Consequences consequences,
      IndexedSurroundings surroundings,
      Batch batch) {
    this.deriver = new Deriver(this, surroundings);
    this.workspace = workspace;
    this.index = index;
    this.settings = settings;
    this.consequences = consequences;
    this.batch = batch;
  }

  public Index index() {
    return index;
  }

  public Settings settings() {
    return settings;
  }

  public Consequences consequences() {
    return consequences;
  }

  public Batch batch() {
    return batch;
  }

  public Deriver deriver() {
    return deriver;
  }

  public Root rootOf(Entry entry) {
    return settings.roots().optionsOf(entry.place().folderPath());
  }

  /** Saves an entry, and queues a write if its stores should now hold something else. */
  public void save(Entry entry) {
    save(entry, null, () -> index.lines().at(entry.place()).tags());
  }

  /**
   * As {@link #save(Entry)}, for a scan: it knows what was last seen on the entry's line, and may
   * have tried the rules.
   */
  void save(Entry entry, @Nullable Ruled ruled, Supplier<TagRecord> seenLine) {
    boolean derived = entry.isPresent() && entry.setEffective(deriver.deriveWith(entry, ruled));
    index.entries().save(entry);
    hashesWanted |= entry.content().isWanted();
    if (!settings.spellings().apply(entry.own()).equals(entry.own())) {
      index.groups().wantRespelling(entry);
    }
    if (!entry.isPresent()) {
      return;
    }
    if (derived && entry.isFolder()) {
      deriver.invalidate(entry.path(), false);
    }
    wantActionCheck(entry);
    Root root = rootOf(entry);
    if (!root.readOnly() && storesDiffer(entry, root.stores(), seenLine)) {
      index.pending().add(entry.place());
    }
  }

  /** Saves an entry whose own tags are as they were, and whose derived tags are already set. */
  void saveDerived(Entry entry) {
    if (rootOf(entry).stores().holdDerivedTags()) {
      save(entry);
    } else {
      index.entries().save(entry);
      wantActionCheck(entry);
    }
  }

  void wantHashes() {
    hashesWanted = true;
  }

  /** Notes that something changed about the files that have this entry's content. */
  public void touchGroupOf(Entry entry) {
    groups.touch(entry);
  }

  public void report(FilePath path, Problem.Kind kind, String message) {
    Problem problem = new Problem(path, kind, message);
    if (index.problems().report(problem)) {
      newProblems.add(problem);
    }
  }

  /** Reports a problem if there is a message, and otherwise notes that there is none any more. */
  public void reportOrClear(FilePath path, Problem.Kind kind, Optional<String> message) {
    message.ifPresentOrElse(
        text -> report(path, kind, text), () -> index.problems().clear(path, kind));
  }

  public void journal(Journal.Change change) {
    index.journal().add(batch.idIn(index.journal()), change);
    tagChanges++;
  }

  public Observer observer() {
    return workspace.observer();
  }

  void wantActionCheck(Entry entry) {
    if (!settings.actions().isEmpty() && !entry.isFolder()) {
      index.actions().wantCheck(entry.id());
    }
  }

  Workspace workspace() {
    return workspace;
  }

  GroupRefresh groups() {
    return groups;
  }

  void finish() {
    boolean more = true;
    while (more) {
      deriver.refresh();
      more = groups.refresh();
    }
  }

  /** Tells the others, once it is committed. */
  void announce() {
    Observer observer = observer();
    newProblems.forEach(observer::problem);
    if (tagChanges > 0) {
      observer.tagsChanged(batch.cause(), tagChanges);
    }
    if (hashesWanted) {
      workspace.hashing().wake();
    }
    observer.committed();
  }

  private static boolean storesDiffer(Entry entry, Stores stores, Supplier<TagRecord> seenLine) {
    for (AttributeStore store : stores.attributes()) {
      if (!stores
          .wanted(store, entry.own(), entry::effective)
          .equals(entry.tagging().seenIn(store.id()))) {
        return true;
      }
    }
    return stores.sidecar()
        && !stores.wantedLine(entry.own(), entry::effective).equals(seenLine.get());
  }
}
