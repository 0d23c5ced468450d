package dev.tagd.tag;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The colours of Finder tags, declared in the order of Apple's numbers 1 to 7. */
public enum Color {
  GREY(1),
  GREEN(2),
  PURPLE(3),
  BLUE(4),
  YELLOW(5),
  RED(6),
  ORANGE(7);

  private final int appleNumber;

  Color(int appleNumber) {
    this.appleNumber = appleNumber;
  }

  public int appleNumber() {
    return appleNumber;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Reads a name or one of Apple's numbers; {@code none} and 0 give null. */
  public static @Nullable Color parse(String text) {
    String word = text.strip().toLowerCase(Locale.ROOT).replace("gray", "grey");
    if (word.equals("none") || word.equals("0")) {
      return null;
    }
    for (Color color : values()) {
      if (word.equals(color.label()) || word.equals(Integer.toString(color.appleNumber))) {
        return color;
      }
    }
    throw new SyntaxException(
        "unknown colour "
            + Json.quote(text)
            + "; use red, orange, yellow, green, blue, purple, grey, none, or 0 to 7",
        1);
  }
}
