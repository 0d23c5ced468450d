package dev.tagd.config;

import static java.util.Objects.requireNonNull;

import dev.tagd.tag.Color;
import dev.tagd.tag.SyntaxException;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The {@code [tags]} section: tags that are rewritten, and preferred spellings and colours.
 *
 * @param replace the name at the end of each chain
 */
public record Spellings(Map<TagKey, String> replace, Map<TagKey, Tag> prefer) {

  public boolean isEmpty() {
    return replace.isEmpty() && prefer.isEmpty();
  }

  /** A file's tags, respelled. A tag is not replaced if that would cost one of two values. */
  public TagRecord apply(TagRecord own) {
    if (isEmpty()) {
      return own;
    }
    Map<TagKey, Tag> result = new LinkedHashMap<>();
    for (Tag tag : own.tags()) {
      Tag renamed = tag.withName(replace.getOrDefault(tag.key(), tag.name()));
      boolean clashes =
          Stream.of(own.tags().get(renamed.key()), result.get(renamed.key()))
              .anyMatch(other -> other != null && other.clashesWith(renamed));
      Tag chosen = clashes ? tag : renamed;
      Tag preferred = prefer.get(chosen.key());
      result.merge(
          chosen.key(),
          preferred == null ? chosen : preferred.withValue(chosen.value()),
          Tag::orElse);
    }
    return own.withTags(TagList.of(result.values()));
  }

  static Spellings read(Section section) {
    Section replacing = section.table("replace");
    Map<TagKey, String> steps = new HashMap<>();
    replacing
        .keys()
        .forEach(
            name -> {
              String to = replacing.get(name, Spellings::name).orElseThrow();
              if (!steps.computeIfAbsent(TagKey.of(name), first -> to).equals(to)) {
                throw replacing.error(name, "another replacement is for the same tag");
              }
            });
    Map<TagKey, String> replace = new HashMap<>();
    replacing
        .keys()
        .forEach(
            name ->
                replace.put(
                    TagKey.of(name),
                    replacing.get(name, any -> follow(name, steps)).orElseThrow()));
    Section preferring = section.table("prefer");
    Map<TagKey, Tag> prefer = new HashMap<>();
    for (String name : preferring.keys()) {
      Tag tag =
          preferring
              .get(name, color -> Tag.of(name(name)).withColor(Color.parse(color)))
              .orElseThrow();
      if (prefer.put(tag.key(), tag) != null) {
        throw preferring.error(name, "another preference is for the same tag");
      }
    }
    return new Spellings(replace, prefer);
  }

  private static String name(String text) {
    if (text.isBlank()) {
      throw new SyntaxException("a tag needs a name", 1);
    }
    return text;
  }

  private static String follow(String start, Map<TagKey, String> steps) {
    Map<TagKey, String> chain = new LinkedHashMap<>();
    String name = start;
    while (steps.containsKey(TagKey.of(name))) {
      TagKey key = TagKey.of(name);
      if (chain.put(key, name) != null) {
        throw new SyntaxException(
            "the replacements form a cycle: " + String.join(" -> ", chain.values()) + " -> " + name,
            1);
      }
      name = requireNonNull(steps.get(key));
      if (TagKey.of(name).equals(key)) {
        break;
      }
    }
    return name;
  }
}
