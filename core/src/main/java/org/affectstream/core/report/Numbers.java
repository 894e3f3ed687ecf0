package org.affectstream.core.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Numbers as the page shows them, in any locale. One that is not defined is shown as a dash. */
final class Numbers {
  static final String UNDEFINED = "–";

  private Numbers() {}

  /** A score from 0 to 1, to three decimals. */
  static String score(@Nullable Double value) {
    return value == null || !Double.isFinite(value)
        ? UNDEFINED
        : String.format(Locale.ROOT, "%.3f", value);
  }

  /** Beside a minus sign, a dash would read as another. */
  static String range(@Nullable Double low, @Nullable Double high) {
    String from = score(low);
    return from + (from.startsWith("-") ? " to " : "–") + score(high);
  }

  static String percent(double share) {
    return Double.isFinite(share) ? Math.round(100 * share) + " %" : UNDEFINED;
  }

  static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  /** Such as "1 trial" or "1,200 trials". */
  static String count(long value, String noun) {
    return count(value) + " " + noun + (value == 1 ? "" : "s");
  }

  /** To so many significant digits, with a true minus sign and no trailing zeros. */
  static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return UNDEFINED;
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    boolean plain = value == 0 || (Math.abs(value) >= 1e-5 && Math.abs(value) < 1e7);
    return (plain ? rounded.toPlainString() : rounded.toString()).replace('-', '−');
  }

  static String signed(double value, int digits) {
    return (value > 0 ? "+" : "") + rounded(value, digits);
  }

  /** To a tenth of a pixel. */
  static String coordinate(double value) {
    long tenths = Math.round(10 * value);
    return tenths % 10 == 0 ? Long.toString(tenths / 10) : BigDecimal.valueOf(tenths, 1).toString();
  }
}
