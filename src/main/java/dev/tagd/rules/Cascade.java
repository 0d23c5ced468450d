package dev.tagd.rules;

import dev.tagd.tag.EffectiveTags;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives the target tag the value of the first of the sources that a file has. */
public record Cascade(String source, String target, List<TagKey> sources) {

  /** The tag that this cascade gives, or null. */
  public @Nullable Tag apply(EffectiveTags tags) {
    for (TagKey key : sources) {
      Tag found = tags.get(key);
      if (found != null) {
        return Tag.of(target, found.value());
      }
    }
    return null;
  }
}
