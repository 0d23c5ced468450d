package dev.tagd.app;

import dev.tagd.fs.FilePath;
import dev.tagd.tag.EffectiveTags;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagRecord;
import dev.tagd.write.TagEdit;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tags to set and to remove, in order.
 *
 * @param recolors whether the tags that are set get their word's colour even if that is none
 * @param here whether the removals are for this copy only
 */
public record TagWords(List<Word> words, boolean recolors, boolean here) implements TagEdit {
  /** A tag to set or remove. With a value, it is removed only where it has that value. */
  public record Word(Tag tag, boolean removes) {}

  @Override
  public TagRecord apply(FilePath file, TagRecord own, Function<TagRecord, EffectiveTags> derive) {
    TagRecord result = own;
    for (Word word : words) {
      Tag tag = word.tag();
      if (!word.removes()) {
        Tag set = tag.orElse(result.tags().get(tag.key()));
        result = result.with(recolors ? set.withColor(tag.color()) : set);
      } else if (tag.value() == null || hasValue(derive.apply(result).get(tag.key()), tag)) {
        result = here ? result.rejecting(tag.key()) : TagEdit.remove(result, tag.key(), derive);
      }
    }
    return result;
  }

  @Override
  public boolean spreads(TagKey key) {
    return !here || reassertedKeys().contains(key);
  }

  @Override
  public Set<TagKey> reassertedKeys() {
    return words.stream()
        .filter(word -> !word.removes())
        .map(word -> word.tag().key())
        .collect(Collectors.toSet());
  }

  private static boolean hasValue(@Nullable Tag held, Tag named) {
    return held != null && Objects.equals(held.value(), named.value());
  }
}
