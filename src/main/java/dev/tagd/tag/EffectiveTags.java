package dev.tagd.tag;

import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** All the tags of a file, by origin. No key has two origins. */
public record EffectiveTags(Map<Origin, TagList> byOrigin) {
  public static final EffectiveTags EMPTY = new EffectiveTags(Map.of());

  /** In the order of their lines in the index, to which a new one can only be added last. */
  private static final List<Origin> ORIGINS =
      List.of(Origin.OWN, Origin.RULE, Origin.FOLDER, Origin.COPY, Origin.IMPLIED, Origin.FILE);

  /** Reads what {@link #format} wrote. */
  public static EffectiveTags parse(String text) {
    if (text.isEmpty()) {
      return EMPTY;
    }
    Map<Origin, TagList> byOrigin = new EnumMap<>(Origin.class);
    Iterator<String> lines = List.of(text.split("\n", -1)).iterator();
    for (Origin origin : ORIGINS) {
      String line = lines.hasNext() ? lines.next() : "";
      if (!line.isEmpty()) {
        byOrigin.put(origin, TagLine.parse(line).tags());
      }
    }
    return new EffectiveTags(byOrigin);
  }

  /** One line for each origin; empty without tags. */
  public String format() {
    if (byOrigin.isEmpty()) {
      return "";
    }
    StringJoiner lines = new StringJoiner("\n");
    for (Origin origin : ORIGINS) {
      lines.add(from(origin).isEmpty() ? "" : from(origin).toString());
    }
    return lines.toString().stripTrailing();
  }

  public TagList from(Origin origin) {
    return byOrigin.getOrDefault(origin, TagList.EMPTY);
  }

  /** The tags of every origin, own tags first. */
  public TagList all() {
    TagList all = TagList.EMPTY;
    for (TagList tags : byOrigin.values()) {
      all = all.plus(tags);
    }
    return all;
  }

  public @Nullable Tag get(TagKey key) {
    for (TagList tags : byOrigin.values()) {
      if (tags.has(key)) {
        return tags.get(key);
      }
    }
    return null;
  }

  /** Adds those of the tags whose keys are still free. */
  public EffectiveTags plus(Origin origin, TagList tags) {
    TagList added =
        byOrigin.isEmpty() || tags.isEmpty() ? tags : tags.filter(tag -> get(tag.key()) == null);
    if (added.isEmpty()) {
      return this;
    }
    Map<Origin, TagList> copy = new EnumMap<>(Origin.class);
    copy.putAll(byOrigin);
    copy.merge(origin, added, TagList::plus);
    return new EffectiveTags(copy);
  }

  /** Visits the tags that are shown to people, which leaves out bookkeeping. */
  public void forEachListed(BiConsumer<Tag, Origin> visitor) {
    byOrigin.forEach(
        (origin, tags) -> {
          for (Tag tag : tags) {
            if (!tag.key().isBookkeeping()) {
              visitor.accept(tag, origin);
            }
          }
        });
  }
}
