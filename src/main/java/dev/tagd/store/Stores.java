package dev.tagd.store;

import dev.tagd.fs.Os;
import dev.tagd.tag.EffectiveTags;
import dev.tagd.tag.Origin;
import dev.tagd.tag.TagRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The stores of a root, which mirror each other.
 *
 * @param optional the ids of those that {@code desktop} stands for: a file system may lack them
 * @param writeInferred whether rule tags are kept in the stores too
 */
public record Stores(
    boolean sidecar, List<AttributeStore> attributes, Set<String> optional, boolean writeInferred) {
  public static final List<String> NAMES =
      List.of("fstags", "desktop", "xdg", "finder", "samba", "fstags-xattr");
  public static final List<String> DEFAULT_NAMES = List.of("fstags", "desktop");

  /**
   * The stores of the given {@link #NAMES}.
   *
   * @param exports tag names by the attribute that holds their value
   */
  public static Stores of(List<String> names, Map<String, String> exports, boolean writeInferred) {
    String desktop = Os.MAC ? "finder" : "xdg";
    List<AttributeStore> attributes = new ArrayList<>();
    for (AttributeStore store :
        List.of(new XdgStore(), FinderStore.finder(), FinderStore.samba(), new LineStore())) {
      if (names.contains(store.id()) || (names.contains("desktop") && store.id().equals(desktop))) {
        attributes.add(store);
      }
    }
    exports.forEach((attribute, tag) -> attributes.add(ExportStore.of(attribute, tag)));
    boolean sidecar = names.contains("fstags");
    // Without a sidecar, the attribute is the only place for a tag, and its lack is a problem.
    return new Stores(
        sidecar,
        List.copyOf(attributes),
        names.contains(desktop) || !sidecar ? Set.of() : Set.of(desktop),
        writeInferred);
  }

  /** Whether derived tags have any bearing on what the stores should hold. Exports come last. */
  public boolean holdDerivedTags() {
    return writeInferred
        || (!attributes.isEmpty() && attributes.get(attributes.size() - 1) instanceof ExportStore);
  }

  /** What the sidecar should say of a file. */
  public TagRecord wantedLine(TagRecord own, Supplier<EffectiveTags> all) {
    return writeInferred ? own.withInferred(all.get().from(Origin.RULE)) : own;
  }

  /** What an attribute should say of a file. An export also shows a tag that is derived. */
  public TagRecord wanted(AttributeStore store, TagRecord own, Supplier<EffectiveTags> all) {
    return Projections.of(
        store,
        store instanceof ExportStore ? own.withInferred(all.get().all()) : wantedLine(own, all));
  }
}
