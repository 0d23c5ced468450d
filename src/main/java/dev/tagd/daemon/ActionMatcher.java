package dev.tagd.daemon;

import dev.tagd.config.Action;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.WallClock;
import dev.tagd.index.ActionQueue;
import dev.tagd.index.Entry;
import dev.tagd.index.Index;
import dev.tagd.scan.Batch;
import dev.tagd.scan.Cause;
import dev.tagd.scan.TaggedFile;
import dev.tagd.scan.Update;
import dev.tagd.scan.Workspace;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Queues an action for each file that starts to match its query. */
final class ActionMatcher {
  private static final int PAGE = 500;

  private final Workspace workspace;
  private final long startedAt = WallClock.micros();
  private boolean firstRun = true;

  ActionMatcher(Workspace workspace) {
    this.workspace = workspace;
  }

  void run() {
    Batch batch = new Batch(Cause.STORE);
    Map<String, String> known = workspace.read(index -> index.actions().known());
    Map<String, String> wanted =
        workspace.settings().actions().stream()
            .collect(Collectors.toMap(Action::name, ActionMatcher::signature));
    if (!known.equals(wanted)) {
      workspace.update(batch, update -> register(update, known));
    }
    firstRun = false;
    if (workspace.read(index -> index.actions().checksAfter(0, 1).isEmpty())) {
      return;
    }
    AtomicLong last = new AtomicLong();
    workspace.repeat(
        batch,
        update -> {
          List<Long> page = update.index().actions().checksAfter(last.get(), PAGE);
          check(update, page.stream().filter(id -> isSettled(update.index(), id)).toList());
          page.forEach(last::set);
          return page.size() == PAGE;
        });
  }

  /** A new action passes over the files that match already, unless they are newer than it is. */
  private void register(Update update, Map<String, String> known) {
    ActionQueue queue = update.index().actions();
    long since = firstRun ? startedAt : WallClock.micros();
    Set<String> gone = new HashSet<>(known.keySet());
    for (Action action : update.settings().actions()) {
      gone.remove(action.name());
      if (!signature(action).equals(known.get(action.name()))) {
        queue.unmatchAll(action.name());
        update
            .index()
            .search()
            .files(
                FilePath.TOP,
                action.when(),
                TaggedFile.searchOptions(update.settings(), false, false),
                entry ->
                    queue.match(
                        entry.id(),
                        action.name(),
                        action.existing() || entry.stamp().birth() / 1000 > since));
        queue.remember(action.name(), signature(action));
      }
    }
    gone.forEach(queue::forget);
  }

  private static void check(Update update, List<Long> entries) {
    ActionQueue queue = update.index().actions();
    List<Long> present =
        entries.stream().filter(id -> isPresent(update.index().entries().get(id))).toList();
    for (Action action : present.isEmpty() ? List.<Action>of() : update.settings().actions()) {
      Set<Long> matching =
          update
              .index()
              .search()
              .among(
                  present, action.when(), TaggedFile.searchOptions(update.settings(), false, true));
      for (long entry : present) {
        if (matching.contains(entry)) {
          queue.match(entry, action.name(), true);
        } else {
          queue.unmatch(entry, action.name());
        }
      }
    }
    entries.forEach(queue::checked);
  }

  /**
   * Until a file is hashed and what it replaced is known, it may turn out to have matched before.
   */
  private static boolean isSettled(Index index, long id) {
    Entry entry = index.entries().get(id);
    return entry == null
        || !entry.isPresent()
        || (!entry.content().isWanted()
            && index.entries().holding(entry.place()).stream()
                .allMatch(holder -> holder.absence().replacedIn() == 0));
  }

  private static boolean isPresent(@Nullable Entry entry) {
    return entry != null && entry.isPresent();
  }

  private static String signature(Action action) {
    return action.existing() + " " + action.when();
  }
}
