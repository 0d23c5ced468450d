package dev.tagd.tag;

import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Text that lets a regular expression look at it only so often, so that matching always ends. */
public final class BoundedText implements CharSequence {
  /** Some milliseconds of matching, and thousands of times what a sound pattern needs. */
  private static final int MAX_STEPS = 2_000_000;

  private final String text;
  private int steps;

  /** Thrown by a match that used up its steps, or its stack. */
  public static final class CutOffException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    CutOffException() {
      super("the pattern backtracks too much and was cut off", null, false, false);
    }
  }

  private BoundedText(String text) {
    this.text = text;
  }

  /** The first match of the pattern in the text, if there is one. */
  public static @Nullable Matcher find(Pattern pattern, String text) {
    return run(pattern, text, Matcher::find);
  }

  public static boolean matches(Pattern pattern, String text) {
    return run(pattern, text, Matcher::matches) != null;
  }

  private static @Nullable Matcher run(Pattern pattern, String text, Predicate<Matcher> match) {
    Matcher matcher = pattern.matcher(new BoundedText(text));
    try {
      return match.test(matcher) ? matcher : null;
    } catch (StackOverflowError e) {
      throw new CutOffException();
    }
  }

  @Override
  public int length() {
    return text.length();
  }

  @Override
  public char charAt(int index) {
    if (++steps > MAX_STEPS) {
      throw new CutOffException();
    }
    return text.charAt(index);
  }

  @Override
  public CharSequence subSequence(int start, int end) {
    return text.substring(start, end);
  }

  @Override
  public String toString() {
    return text;
  }
}
