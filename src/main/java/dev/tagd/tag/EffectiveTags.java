package dev.tagd.tag;

import java.util.EnumMap;
import java.util.Iterator;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** All the tags of a file, by origin. No key has two origins. */
public record EffectiveTags(Map<Origin, TagList> byOrigin) {
  public static final EffectiveTags EMPTY = new EffectiveTags(Map.of());

  /** Reads what {@link #format} wrote. */
  public static EffectiveTags parse(String text) {
    EffectiveTags tags = EMPTY;
    Iterator<String> lines = text.lines().iterator();
    for (Origin origin : Origin.values()) {
      if (lines.hasNext()) {
        tags = tags.plus(origin, TagLine.parse(lines.next()).tags());
      }
    }
    return tags;
  }

  /** One line for each origin; empty without tags. */
  public String format() {
    if (byOrigin.isEmpty()) {
      return "";
    }
    StringJoiner lines = new StringJoiner("\n");
    for (Origin origin : Origin.values()) {
      lines.add(from(origin).isEmpty() ? "" : from(origin).toString());
    }
    return lines.toString().stripTrailing();
  }

  public TagList from(Origin origin) {
    return byOrigin.getOrDefault(origin, TagList.EMPTY);
  }

  /** The tags of every origin, own tags first. */
  public TagList all() {
    return byOrigin.values().stream().reduce(TagList.EMPTY, TagList::plus);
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
    TagList added = byOrigin.isEmpty() ? tags : tags.filter(tag -> get(tag.key()) == null);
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
        (origin, tags) ->
            tags.stream()
                .filter(tag -> !tag.key().isBookkeeping())
                .forEach(tag -> visitor.accept(tag, origin)));
  }
}
