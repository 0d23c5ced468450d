package dev.tagd.tag;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A name with an optional value and colour. The key is always that of the name. */
public record Tag(TagKey key, String name, @Nullable TagValue value, @Nullable Color color) {

  public static Tag of(String name) {
    return of(name, null);
  }

  public static Tag of(String name, @Nullable TagValue value) {
    return new Tag(TagKey.of(name), name, value, null);
  }

  /** Reads {@code NAME} or {@code NAME=VALUE} where it stands alone, so both may hold spaces. */
  public static Tag parse(String text) {
    int equals = text.indexOf('=');
    String name = (equals < 0 ? text : text.substring(0, equals)).strip();
    if (name.isEmpty()) {
      throw new SyntaxException("a tag needs a name", 1);
    }
    try {
      return of(name, equals < 0 ? null : TagValue.parse(text.substring(equals + 1).strip()));
    } catch (SyntaxException e) {
      throw e.at(1, equals + 1);
    }
  }

  public Tag withName(String newName) {
    return new Tag(TagKey.of(newName), newName, value, color);
  }

  public Tag withValue(@Nullable TagValue newValue) {
    return new Tag(key, name, newValue, color);
  }

  public Tag withColor(@Nullable Color newColor) {
    return new Tag(key, name, value, newColor);
  }

  /** This tag, with the other's value and colour where it has none. */
  public Tag orElse(@Nullable Tag other) {
    return other == null
        ? this
        : new Tag(
            key, name, value == null ? other.value : value, color == null ? other.color : color);
  }

  /** This tag with the other's values too. Where they differ, that is a list. */
  public Tag plusValuesOf(Tag other) {
    return requireNonNull(TagList.gather(List.of(this, other)).get(key));
  }

  /** Whether this is the tag's value, or a member of its list. */
  public boolean hasValue(TagValue wanted) {
    return value != null
        && (value.equals(wanted) || value.members().stream().anyMatch(wanted::isWrittenLike));
  }

  /** This tag without one member of its list; empty if that leaves no value. */
  public Optional<Tag> withoutValue(TagValue unwanted) {
    List<TagValue> rest =
        value == null || value.equals(unwanted)
            ? List.of()
            : value.members().stream().filter(member -> !unwanted.isWrittenLike(member)).toList();
    return rest.isEmpty() ? Optional.empty() : Optional.of(withValue(TagValue.listOf(rest)));
  }

  /** Whether both have a value, and not the same. */
  public boolean clashesWith(Tag other) {
    return value != null && other.value != null && !value.equals(other.value);
  }

  /** The tag for people to read in a list: a name with spaces is quoted, the colour left out. */
  public String display() {
    String shown = TagLine.isBare(name) ? name : Json.quote(name);
    return value == null ? shown : shown + "=" + value.syntax();
  }

  // Written out, as the generated methods are slow until they are optimised.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Tag same
        && name.equals(same.name)
        && color == same.color
        && Objects.equals(value, same.value);
  }

  @Override
  public int hashCode() {
    return 31 * name.hashCode() + (value == null ? 0 : value.text().hashCode());
  }
}
