package dev.tagd.store;

import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagValue;
import java.math.BigDecimal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The tag {@code rating} as stars: up to 5 in halves, or -1 for a rejected picture. */
public final class Ratings {
  public static final TagKey KEY = TagKey.of("rating");

  private Ratings() {}

  /** Empty for 0, which means unrated, and for a number that is no rating. */
  public static Optional<Tag> ofStars(BigDecimal stars) {
    double halves = 2 * stars.doubleValue();
    return (halves == -2 || (halves >= 1 && halves <= 10)) && halves == Math.rint(halves)
        ? Optional.of(
            Tag.of(
                "rating",
                TagValue.ofWord(
                    BigDecimal.valueOf(halves / 2).stripTrailingZeros().toPlainString())))
        : Optional.empty();
  }

  /** Empty unless the tag is a rating that can be shown as stars. */
  public static Optional<BigDecimal> starsOf(@Nullable Tag tag) {
    return Optional.ofNullable(tag)
        .filter(one -> one.key().equals(KEY))
        .map(Tag::value)
        .map(TagValue::amount)
        .filter(stars -> ofStars(stars).isPresent());
  }
}
