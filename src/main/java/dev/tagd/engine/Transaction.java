package dev.tagd.engine;

import dev.tagd.config.Root;
import dev.tagd.config.Settings;
import dev.tagd.derive.Deriver;
import dev.tagd.derive.IndexedContexts;
import dev.tagd.derive.RuleResult;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.index.Entry;
import dev.tagd.index.Index;
import dev.tagd.index.Journal;
import dev.tagd.index.Problem;
import dev.tagd.ontology.Consequences;
import dev.tagd.rules.Rule;
import dev.tagd.store.AttributeFormat;
import dev.tagd.store.Stores;
import dev.tagd.tag.TagRecord;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One transaction on the index. Entries are saved through it, so that all that depends on them
 * (derived tags, pending writes, groups of copies) is right again by the time it commits.
 */
public final class Transaction {
  private final Observer observer;
  private final Index index;
  private final Settings settings;
  private final Consequences consequences;
  private final Batch batch;
  private final IndexedContexts contexts;
  private final Deriver deriver;
  private final StaleFolders staleFolders = new StaleFolders();
  private final TouchedGroups groups = new TouchedGroups();
  private final List<Problem> newProblems = new ArrayList<>();
  private final Map<Cause, Long> tagChanges = new EnumMap<>(Cause.class);
  private Batch.Reason reason;
  private boolean hashesWanted;

  Transaction(
      Index index,
      Settings settings,
      Consequences consequences,
      IndexedContexts contexts,
      Batch batch,
      Observer observer) {
    this.deriver = new Deriver(contexts, consequences, this::reportCutOff);
    this.contexts = contexts;
    this.observer = observer;
    this.index = index;
    this.settings = settings;
    this.consequences = consequences;
    this.batch = batch;
    this.reason = new Batch.Reason(batch.cause(), "");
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

  /** Whether what is in a folder belongs to another program. */
  public boolean isHandsOff(FilePath folder) {
    return contexts.isHandsOff(folder);
  }

  /** The tags of a hands-off folder itself are kept in its parent, and are not hands-off. */
  public boolean isHandsOff(Entry entry) {
    Root root = rootOf(entry);
    boolean around = isHandsOff(entry.place().folderPath());
    return entry.isFolder()
        ? around
        : root.handsOff().coversFile(root.path(), entry.path(), around);
  }

  /** Whether tagd may write an entry's stores though no command names it. */
  public boolean mayWriteUnasked(Entry entry) {
    return !rootOf(entry).readOnly() && !isHandsOff(entry);
  }

  /** Queues a write for a saved entry that a command names, even if it is hands-off. */
  public void wantWrite(Entry entry) {
    Root root = rootOf(entry);
    if (entry.isPresent() && !root.readOnly() && anyStoreDiffers(entry, root)) {
      index.pending().add(entry.place());
    }
  }

  /** Takes a saved entry off the queue if its stores turn out to be right. */
  public void dropNeedlessWrite(Entry entry) {
    if (index.pending().has(entry.place()) && !anyStoreDiffers(entry, rootOf(entry))) {
      index.pending().remove(entry.place());
      index.problems().clear(entry.path(), Problem.Kind.WRITE);
    }
  }

  /**
   * Queues a write for a saved entry if its line differs, even in its stamps alone. {@link #save}
   * does not, as machines that keep stamps for different spans would take turns at that for ever.
   */
  public void wantStampsWritten(Entry entry) {
    if (entry.isPresent() && lineDiffers(entry, rootOf(entry).stores()) && mayWriteUnasked(entry)) {
      index.pending().add(entry.place());
    }
  }

  /** Saves an entry, and queues a write if its stores should now hold something else. */
  public void save(Entry entry) {
    save(entry, null, () -> index.lines().at(entry.place()).tags());
  }

  /**
   * As {@link #save(Entry)}, for a scan: it knows what was last seen on the entry's line, and may
   * have tried the rules.
   */
  public void save(Entry entry, @Nullable RuleResult ruleResult, Supplier<TagRecord> seenLine) {
    boolean derived =
        entry.isPresent() && entry.setEffective(deriver.deriveWith(entry, ruleResult));
    index.entries().save(entry);
    hashesWanted |= entry.content().isWanted();
    wantInside(entry);
    if (!settings.spellings().apply(entry.own()).equals(entry.own())) {
      index.groups().wantRespelling(entry);
    }
    if (!entry.isPresent()) {
      return;
    }
    if (derived && entry.isFolder()) {
      invalidate(entry.path(), false);
    }
    wantActionCheck(entry);
    Root root = rootOf(entry);
    if ((storesDiffer(entry, root.stores(), seenLine) || xmpDiffers(entry, root))
        && mayWriteUnasked(entry)) {
      index.pending().add(entry.place());
    }
  }

  /** Saves an entry whose own tags are as they were, and whose derived tags are already set. */
  public void saveDerived(Entry entry) {
    if (rootOf(entry).stores().holdDerivedTags()) {
      save(entry);
    } else {
      index.entries().save(entry);
      wantActionCheck(entry);
      wantInside(entry);
    }
  }

  public void wantHashes() {
    hashesWanted = true;
  }

  /** Notes that something changed about the files that have this entry's content. */
  public void touchGroupOf(Entry entry) {
    groups.touch(entry);
  }

  /** Notes that the copies of a content changed, where no entry that has it is at hand. */
  public void touchGroup(ContentHash hash) {
    groups.touch(hash);
  }

  /** Notes that a file has just been found to have its hash. */
  public void joinGroup(Entry entry, ContentHash hash) {
    groups.join(entry, hash, !settings.actions().isEmpty(), settings.hub().isPresent());
  }

  /**
   * Notes that what a folder hands down has changed: its tags, or its rules and whether it is
   * hands-off.
   */
  public void invalidate(FilePath folder, boolean rulesChanged) {
    if (!staleFolders.isRefreshing()) {
      deriver.forget(folder);
      if (index.folders().at(folder) != null) {
        staleFolders.add(folder, rulesChanged);
      }
    }
  }

  public void report(FilePath path, Problem.Kind kind, String message) {
    report(new Problem(path, kind, message));
  }

  public void report(Problem problem) {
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
    index.journal().add(batch.idIn(index.journal(), reason), change);
    tagChanges.merge(reason.cause(), 1L, Long::sum);
  }

  /** Does work whose changes are journalled under another cause than the batch's. */
  public void because(Cause other, Runnable work) {
    under(new Batch.Reason(other, ""), work);
  }

  /** Does work whose changes came through the hub. */
  public void from(String machine, Runnable work) {
    under(new Batch.Reason(Cause.HUB, machine), work);
  }

  private void under(Batch.Reason other, Runnable work) {
    Batch.Reason outer = reason;
    reason = other;
    try {
      work.run();
    } finally {
      reason = outer;
    }
  }

  public Observer observer() {
    return observer;
  }

  void wantActionCheck(Entry entry) {
    if (!settings.actions().isEmpty() && !entry.isFolder()) {
      index.actions().wantCheck(entry.id());
    }
  }

  StaleFolders staleFolders() {
    return staleFolders;
  }

  TouchedGroups groups() {
    return groups;
  }

  /** Tells the observer and the hashing threads, once this is committed. */
  void announce(Runnable wakeHashing) {
    newProblems.forEach(observer::problem);
    tagChanges.forEach(observer::tagsChanged);
    if (hashesWanted) {
      wakeHashing.run();
    }
    observer.committed();
  }

  private void wantInside(Entry entry) {
    if (!entry.isFolder()
        && settings.roots().readsInside(entry.place().folderPath(), entry.place().name())
        && entry.isPresent()
        && entry.groupHash() != null
        && index.embedded().get(entry.groupHash()).isEmpty()) {
      index.embedded().want(entry);
    }
  }

  private static boolean storesDiffer(Entry entry, Stores stores, Supplier<TagRecord> seenLine) {
    return attributesDiffer(entry, stores)
        || (stores.hasSidecar()
            && !stores
                .wantedLine(entry.own(), entry::effective)
                .withoutStamps()
                .equals(seenLine.get().withoutStamps()));
  }

  private boolean anyStoreDiffers(Entry entry, Root root) {
    return attributesDiffer(entry, root.stores())
        || lineDiffers(entry, root.stores())
        || xmpDiffers(entry, root);
  }

  private boolean xmpDiffers(Entry entry, Root root) {
    return root.keepsXmpFor(entry.place().name())
        && !entry.isFolder()
        && XmpSidecars.of(index, entry).needWriting();
  }

  private boolean lineDiffers(Entry entry, Stores stores) {
    return stores.hasSidecar()
        && !stores
            .wantedLine(entry.own(), entry::effective)
            .equals(index.lines().at(entry.place()).tags());
  }

  private static boolean attributesDiffer(Entry entry, Stores stores) {
    for (AttributeFormat store : stores.attributes().formats()) {
      if (!stores
          .attributes()
          .wanted(store, entry.own(), entry::effective)
          .equals(entry.tagging().seenIn(store.id()))) {
        return true;
      }
    }
    return false;
  }

  private void reportCutOff(Rule rule) {
    FilePath file =
        FilePath.TOP.resolve(rule.source().substring(0, rule.source().lastIndexOf(':')));
    report(
        new Problem(
            file,
            Problem.Kind.RULES,
            rule.source().substring(rule.source().lastIndexOf(':')),
            rule.cutOffMessage()));
  }
}
