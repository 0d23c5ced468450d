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
import dev.tagd.store.AttributeStore;
import dev.tagd.store.FileAttributes;
import dev.tagd.store.Sidecar;
import dev.tagd.store.SidecarFile;
import dev.tagd.store.StoreChanges;
import dev.tagd.store.Stores;
import dev.tagd.tag.EffectiveTags;
import dev.tagd.tag.SyntaxException;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads tags straight from the stores, for paths that are not in the index. */
public final class DiskTags {
  private static final int MAX_RULES_MEBIBYTES = 1;

  private final Settings settings;
  private final Consumer<String> warnings;
  private final Map<FilePath, FolderContext> known = new HashMap<>();
  private @Nullable SidecarFile lastSidecar;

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

  /** The union of what a file's stores hold. The sidecar's values win. */
  public static StoreChanges.Result union(
      FileAttributes attributes, Stores stores, TagRecord line) {
    List<StoreChanges.Reading> readings = new ArrayList<>();
    for (AttributeStore store : stores.attributes()) {
      readings.add(
          StoreChanges.Reading.first(
              attributes.records().getOrDefault(store.id(), TagRecord.EMPTY),
              StoreChanges.Trust.FULL));
    }
    readings.add(StoreChanges.Reading.first(line, StoreChanges.Trust.FULL));
    return StoreChanges.apply(TagRecord.EMPTY, readings);
  }

  /** The own tags of a file or folder, as far as they can be read. */
  public TagRecord own(FilePath path) {
    Stores stores = settings.roots().optionsOf(path.parent()).stores();
    FileAttributes attributes = FileAttributes.read(path, stores.attributes());
    attributes
        .firstError()
        .ifPresent(e -> warnings.accept(Reasons.cannot("read the tags of", path, e)));
    return union(attributes, stores, line(path)).own();
  }

  /** What the sidecar alone says of a name. */
  public TagRecord line(FilePath path) {
    boolean kept = settings.roots().optionsOf(path.parent()).stores().sidecar() && !path.isTop();
    TagRecord line = kept ? sidecarIn(path.parent()).get(path.name(), false) : null;
    return line == null ? TagRecord.EMPTY : line;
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
    // Outside the roots, a path rule sees the name alone, and a .tagrc has no say.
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

  private Sidecar sidecarIn(FilePath folder) {
    FilePath path = settings.sidecarIn(folder);
    if (lastSidecar == null || !lastSidecar.path().equals(path)) {
      try {
        lastSidecar = SidecarFile.read(path, name -> false);
        lastSidecar.firstError().ifPresent(warnings);
      } catch (IOException e) {
        warnings.accept(Reasons.cannot("read", path, e));
        lastSidecar = new SidecarFile(path, null, Sidecar.EMPTY);
      }
    }
    return lastSidecar.content();
  }

  private void cutOff(Rule rule) {
    warnings.accept(rule.cutOffMessage());
  }
}
