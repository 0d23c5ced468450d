package dev.tagd.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tagd.tag.SyntaxException;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagLine;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagValue;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.List;

/** Tags as the plain labels of a file manager: {@code name} or {@code name=value}. */
public final class Labels {
  private Labels() {}

  /** Any text is a label. One that is not a sound {@code name=value} is a name. */
  public static Tag parse(String label) {
    try {
      Tag tag = label.strip().endsWith("=") ? Tag.of(label.strip()) : Tag.parse(label);
      String typed = label.substring(label.indexOf('=') + 1).strip();
      // Only cs.fstags writes 1e-05 for a number. A label must be written back as it was typed.
      return tag.value() != null
              && tag.value().kind() == TagValue.Kind.NUMBER
              && !tag.value().text().equals(typed)
          ? tag.withValue(TagValue.string(typed))
          : tag;
    } catch (SyntaxException e) {
      return Tag.of(label.strip());
    }
  }

  /**
   * The labels for a tag, one for each member of a list. There are none if the tag would not read
   * back as itself, or a label would hold the forbidden character.
   */
  public static List<String> of(Tag tag, char forbidden) {
    TagValue value = tag.value();
    if (tag.key().isBookkeeping() || tag.key().text().startsWith("checksum.")) {
      return List.of();
    }
    if (value == null && TagLine.isIdentifier(tag.name())) {
      return List.of(tag.name());
    }
    List<List<String>> choices =
        value == null
            ? List.of(List.of(tag.name()))
            : List.of(
                value.members().stream().map(member -> label(tag, member)).toList(),
                List.of(label(tag, value)));
    for (List<String> labels : choices) {
      if (labels.stream().allMatch(label -> fits(label, forbidden))
          && TagList.gather(labels.stream().map(Labels::parse).toList())
              .equals(TagList.of(List.of(tag.withColor(null))))) {
        return labels;
      }
    }
    return List.of();
  }

  /** Decodes UTF-8 strictly. Some writers add a final NUL. */
  static String text(byte[] value) {
    int length = value.length > 0 && value[value.length - 1] == 0 ? value.length - 1 : value.length;
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(value, 0, length)).toString();
    } catch (CharacterCodingException e) {
      throw new SyntaxException("it is not UTF-8", 1);
    }
  }

  private static String label(Tag tag, TagValue value) {
    String bare = tag.name() + "=" + value.text();
    return TagValue.ofWord(value.text()).kind() == TagValue.Kind.NUMBER
            && value.equals(parse(bare).value())
        ? bare
        : tag.name() + "=" + value.plain();
  }

  private static boolean fits(String label, char forbidden) {
    return !label.isBlank()
        && label.indexOf(forbidden) < 0
        && label.indexOf(0) < 0
        && UTF_8.newEncoder().canEncode(label);
  }
}
