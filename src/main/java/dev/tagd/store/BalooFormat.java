package dev.tagd.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tagd.tag.SyntaxException;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagRecord;
import dev.tagd.tag.TagValue;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Dolphin's stars and its comment, which are the tags {@code rating} and {@code comment}. */
enum BalooFormat implements AttributeFormat {
  /** Counts half stars, from 1 to 10. */
  RATING("user.baloo.rating") {
    @Override
    public TagRecord decode(byte[] value) {
      String text = Labels.text(value).strip();
      if (!text.matches("[0-9]|10|")) {
        throw new SyntaxException("it is not a number from 0 to 10", 1);
      }
      return Ratings.ofStars(new BigDecimal("0" + text).multiply(new BigDecimal("0.5")))
          .map(TagRecord.EMPTY::with)
          .orElse(TagRecord.EMPTY);
    }

    @Override
    public byte @Nullable [] encode(TagRecord record) {
      return Ratings.starsOf(record.tags().get(Ratings.KEY))
          .filter(stars -> stars.signum() > 0)
          .map(stars -> Integer.toString(stars.add(stars).intValue()).getBytes(UTF_8))
          .orElse(null);
    }
  },

  COMMENT("user.xdg.comment") {
    @Override
    public TagRecord decode(byte[] value) {
      String text = Labels.text(value);
      TagValue typed = TagValue.ofWord(text);
      return text.isEmpty()
          ? TagRecord.EMPTY
          : TagRecord.EMPTY.with(
              Tag.of("comment", typed.text().equals(text) ? typed : TagValue.string(text)));
    }

    @Override
    public byte @Nullable [] encode(TagRecord record) {
      TagValue value =
          Optional.ofNullable(record.tags().get(TagKey.of("comment"))).map(Tag::value).orElse(null);
      boolean fits =
          value != null
              && value.kind() != TagValue.Kind.JSON
              && !value.text().isEmpty()
              && value.text().indexOf(0) < 0
              && UTF_8.newEncoder().canEncode(value.text());
      return fits ? requireNonNull(value).text().getBytes(UTF_8) : null;
    }
  };

  private final String attribute;

  BalooFormat(String attribute) {
    this.attribute = attribute;
  }

  /** Whether one of them can hold a tag. */
  static boolean holds(Tag tag) {
    return Stream.of(values()).anyMatch(format -> format.encode(TagRecord.EMPTY.with(tag)) != null);
  }

  @Override
  public String id() {
    return "baloo-" + name().toLowerCase(Locale.ROOT);
  }

  @Override
  public String attribute() {
    return attribute;
  }
}
