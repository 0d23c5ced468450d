package dev.tagd.derive;

import dev.tagd.config.Root;
import dev.tagd.config.Roots;
import dev.tagd.config.Settings;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Reasons;
import dev.tagd.fs.TextFile;
import dev.tagd.ontology.Consequences;
import dev.tagd.rules.Rule;
import dev.tagd.rules.RuleSet;
import dev.tagd.store.Stores;
import dev.tagd.store.TagStore;
import dev.tagd.tag.EffectiveTags;
import dev.tagd.tag.SyntaxException;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Reads tags straight from the stores, for paths that are not in the index. */
public final class DiskTags {
  private static final int MAX_RULES_MEBIBYTES = 1;

  private final Settings settings;
  private final Consumer<String> warnings;
  private final Map<FilePath, FolderContext> known = new HashMap<>();

  /** What was read for the folder that was last asked about. Empty where a store could not be. */
  private final Map<TagStore, Optional<TagStore.Contents>> lastRead = new HashMap<>();

  private FilePath lastFolder = FilePath.TOP;

  public DiskTags(Settings settings, Consumer<String> warnings) {
    this.settings = settings;
    this.warnings = warnings;
  }

  /** Reads the text of a folder's .tagrc, and checks that it parses. */
  public static String readRules(FilePath file) throws IOException {
    String text = TextFile.read(file, MAX_RULES_MEBIBYTES, false).text();
    RuleSet.parseLocal(file.text(), text);
    return text;
  }

  /** The own tags of a file or folder, as far as they can be read. */
  public TagRecord own(FilePath path) {
    return held(path, store -> !path.isTop() || store.movesWith(path));
  }

  /** The tags that are kept beside a name, and not on what it leads to. */
  public TagRecord beside(FilePath path) {
    return held(path, store -> !store.movesWith(path));
  }

  public EffectiveTags effective(FilePath path, TagRecord own) {
    return in(path.parent())
        .derive(path, own, TagList.EMPTY, new Consequences(settings.ontology()), this::cutOff);
  }

  public FolderContext in(FilePath folder) {
    FolderContext context = known.get(folder);
    if (context != null) {
      return context;
    }
    Root root = settings.roots().of(folder);
    context =
        folder.isTop()
            ? new FolderContext(TagList.EMPTY, settings.rules(), folder)
            : in(folder.parent()).enter(folder, own(folder), this::cutOff);
    // Outside the roots, a path rule sees only the name, and .tagrc files are ignored.
    context = context.withRoot(root == null ? folder : root.path());
    context = root == null ? context : withLocalRules(context, folder);
    known.put(folder, context);
    return context;
  }

  /** Adds the rules of a folder's .tagrc, if it has one. */
  public FolderContext withLocalRules(FolderContext context, FilePath folder) {
    FilePath file = folder.child(Roots.RULES_NAME);
    try {
      return FileStat.orNull(file, false) == null
          ? context
          : context.withRules(RuleSet.parseLocal(file.text(), readRules(file)));
    } catch (IOException e) {
      warnings.accept(Reasons.cannot("read", file, e));
    } catch (SyntaxException e) {
      warnings.accept(e.describe(file.text()));
    }
    return context;
  }

  private TagRecord held(FilePath path, Predicate<TagStore> chosen) {
    if (!path.parent().equals(lastFolder)) {
      lastFolder = path.parent();
      lastRead.clear();
    }
    List<TagStore.Contents> stores = new ArrayList<>();
    for (TagStore store : settings.roots().optionsOf(path.parent()).stores().all()) {
      if (chosen.test(store)) {
        lastRead.computeIfAbsent(store, unread -> read(store, path)).ifPresent(stores::add);
      }
    }
    stores.forEach(store -> store.fault(path.name()).ifPresent(warnings));
    return Stores.union(stores, path.name());
  }

  private Optional<TagStore.Contents> read(TagStore store, FilePath path) {
    try {
      return Optional.of(store.read(path.parent(), name -> false));
    } catch (IOException e) {
      warnings.accept(Reasons.cannot("read", store.locate(path), e));
      return Optional.empty();
    }
  }

  private void cutOff(Rule rule) {
    warnings.accept(rule.cutOffMessage());
  }
}
