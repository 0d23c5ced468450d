package dev.tagd.query;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sizes as people write them: {@code 500}, {@code 10MB}, {@code 1.5 GiB}. */
public final class Sizes {
  private static final Pattern SIZE =
      Pattern.compile("(?i)([0-9]{1,20}(?:\\.[0-9]{1,20})?)\\s*(?:([kmgtp])(i?))?(?:b|bytes?)?");
  private static final String PREFIXES = "KMGTP";

  private Sizes() {}

  /** The number of bytes. KB is 1000 and KiB is 1024; a bare K is 1024, as for ls and du. */
  public static Optional<BigInteger> parse(String text) {
    Matcher size = SIZE.matcher(text.strip());
    if (!size.matches()) {
      return Optional.empty();
    }
    int power =
        size.group(2) == null ? 0 : PREFIXES.indexOf(size.group(2).toUpperCase(Locale.ROOT)) + 1;
    boolean decimal = power > 0 && size.group(3).isEmpty() && size.end(2) < size.end();
    return Optional.of(
        new BigDecimal(size.group(1))
            .multiply(BigDecimal.valueOf(decimal ? 1000 : 1024).pow(power))
            .toBigInteger());
  }

  public static String format(long bytes) {
    int power = (63 - Long.numberOfLeadingZeros(bytes | 1)) / 10;
    return power == 0
        ? bytes + " B"
        : String.format(
            Locale.ROOT,
            "%.1f %ciB",
            bytes / Math.pow(1024, power),
            (PREFIXES + "E").charAt(power - 1));
  }
}
