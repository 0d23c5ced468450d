package dev.tagd.scan;

import static java.util.Objects.requireNonNull;

import dev.tagd.fs.FilePath;
import dev.tagd.index.Entry;
import dev.tagd.index.Problem;
import dev.tagd.rules.Rule;
import dev.tagd.tag.EffectiveTags;
import dev.tagd.tag.TagRecord;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps derived tags right within one transaction. */
public final class Deriver {
  private final Update update;

  /** The subtrees to derive again, and for each whether the rules that apply in it changed. */
  private final NavigableMap<FilePath, Boolean> stale = new TreeMap<>();

  private final IndexedSurroundings surroundings;
  private final Consumer<Rule> cutOff = this::cutOff;
  private boolean refreshing;

  Deriver(Update update, IndexedSurroundings surroundings) {
    this.surroundings = surroundings;
    this.update = update;
  }

  public EffectiveTags derive(Entry entry) {
    return derive(entry, entry.own());
  }

  /** What an entry's tags would be with other own tags. */
  public EffectiveTags derive(Entry entry, TagRecord own) {
    return in(entry.place().folderPath())
        .derive(entry.path(), own, entry.shared(), update.consequences(), cutOff);
  }

  /** As {@link #derive(Entry)}, but the rules are not tried again if the same ones already were. */
  EffectiveTags deriveWith(Entry entry, @Nullable Ruled earlier) {
    Surroundings around = in(entry.place().folderPath());
    return earlier != null && earlier.holdsIn(around)
        ? around.derive(earlier.tags(), entry.own(), entry.shared(), update.consequences())
        : derive(entry);
  }

  Ruled ofName(Entry entry) {
    Surroundings around = in(entry.place().folderPath());
    return new Ruled(around.rules(), null, around.ofName(entry.place().name(), cutOff));
  }

  Surroundings in(FilePath folder) {
    return surroundings.in(folder, cutOff);
  }

  /** Notes that another folder, or none, is now at a path. */
  void forget(FilePath folder) {
    surroundings.forget(folder);
  }

  /** Notes that what a folder hands down has changed. */
  void invalidate(FilePath folder, boolean rulesChanged) {
    if (!refreshing) {
      surroundings.forget(folder);
      if (update.index().folders().at(folder) != null) {
        stale.merge(folder, rulesChanged, Boolean::logicalOr);
      }
    }
  }

  /** Derives again all that was invalidated. */
  void refresh() {
    refreshing = true;
    while (!stale.isEmpty()) {
      FilePath top = stale.firstKey();
      boolean rulesChanged =
          stale.entrySet().stream()
              .anyMatch(other -> top.contains(other.getKey()) && other.getValue());
      stale.keySet().removeIf(top::contains);
      for (FilePath path : update.index().folders().under(top)) {
        refreshFolder(path, rulesChanged);
      }
    }
    refreshing = false;
  }

  /** Derives the tags of one folder's entries again. Its ancestors must be up to date. */
  void refreshAlone(FilePath path) {
    refreshing = true;
    for (Entry entry :
        update.index().missing().andPresentIn(requireNonNull(update.index().folders().at(path)))) {
      update.save(entry);
    }
    refreshing = false;
  }

  private void refreshFolder(FilePath path, boolean rulesChanged) {
    for (Entry entry :
        update.index().entries().holding(requireNonNull(update.index().folders().at(path)))) {
      if (entry.isPresent() && entry.setEffective(derive(entry))) {
        update.saveDerived(entry);
      }
      if (rulesChanged) {
        update.touchGroupOf(entry);
      }
    }
    update.workspace().noteProgress();
  }

  private void cutOff(Rule rule) {
    FilePath file =
        FilePath.TOP.resolve(rule.source().substring(0, rule.source().lastIndexOf(':')));
    if (!update.index().problems().has(file, Problem.Kind.RULES)) {
      update.report(file, Problem.Kind.RULES, rule.cutOffMessage());
    }
  }
}
