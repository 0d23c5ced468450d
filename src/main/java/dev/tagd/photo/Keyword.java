package dev.tagd.photo;

import dev.tagd.store.Labels;
import dev.tagd.store.Ratings;
import dev.tagd.tag.Json;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagRecord;
import dev.tagd.tag.TagValue;
import java.util.ArrayList;
import java.util.List;

/**
 * One keyword, with a slash between its parts. As a tag it is a name, or a name with one value.
 *
 * @param id the same for all its spellings
 */
record Keyword(String text, Tag tag, String id) {
  /** Programs swap these signs for each other, so each counts as a slash. */
  static Keyword parse(String item) {
    String text = item.strip().replace('|', '/').replace('\\', '/');
    Tag tag = Labels.parse(text);
    return new Keyword(text, tag, idOf(tag));
  }

  /**
   * One for each member of a list; none if the tag would not read back, or has a place of its own.
   */
  static List<Keyword> of(Tag tag) {
    List<String> labels = Labels.of(tag, '|');
    boolean fits =
        labels.stream()
            .allMatch(
                label ->
                    label.equals(parse(label).text)
                        && label
                            .codePoints()
                            .noneMatch(
                                point ->
                                    Json.isUnprintable(point) || point == 0xfffe || point == 0xffff)
                        && !parse(label).isDarktables());
    return fits && Ratings.starsOf(tag).isEmpty() && !tag.key().text().equals("comment")
        ? labels.stream().map(Keyword::parse).toList()
        : List.of();
  }

  static String idOf(Tag tag) {
    return tag.key().text() + (tag.value() == null ? "" : "=" + tag.value().json().text());
  }

  /** A value is not split. */
  List<String> parts() {
    int name = tag.value() == null ? text.length() : text.indexOf('=');
    List<String> parts = new ArrayList<>(List.of(text.substring(0, name).split("/", -1)));
    parts.set(parts.size() - 1, parts.get(parts.size() - 1) + text.substring(name));
    return parts.stream().anyMatch(String::isBlank) ? List.of(text) : parts;
  }

  Keyword leaf() {
    return parse(parts().get(parts().size() - 1));
  }

  /** darktable's notes to itself, such as {@code darktable|format|jpg}. */
  boolean isDarktables() {
    return text.startsWith("darktable/");
  }

  /** Whether it may become a tag. */
  boolean counts() {
    return !text.isEmpty() && !isDarktables() && !tag.key().isBookkeeping();
  }

  /** A value that is in conflict counts too. */
  boolean isIn(TagRecord own) {
    Tag held = own.tags().get(tag.key());
    TagValue value = tag.value();
    return held != null
        && (value == null
            || held.hasValue(value)
            || own.note(tag.key()).rivals().stream()
                .anyMatch(rival -> held.withValue(rival).hasValue(value)));
  }

  /** darktable ends a keyword at a comma. */
  boolean isCutFrom(Keyword whole) {
    return whole.text.length() > text.length()
        && whole.text.startsWith(text)
        && whole.text.substring(text.length()).stripLeading().startsWith(",");
  }
}
