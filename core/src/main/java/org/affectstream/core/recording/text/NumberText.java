package org.affectstream.core.recording.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads numbers as programs and people write them. What is no number gives NaN. */
public final class NumberText {
  private static final int EXACT_DIGITS = 15;
  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };
  private static final Pattern PLAIN =
      Pattern.compile("[+-]?(\\d++(\\.\\d*+)?|\\.\\d++)([eE][+-]?\\d++)?");
  private static final Pattern EITHER_WAY = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile(
          "([+-]?[1-9]\\d{0,2}([.,' \u00A0\u202F\u2019])\\d{3}(?:\\2\\d{3}){0,5})((?!\\2)[.,]\\d*+)?");
  private static final Pattern FRACTION = Pattern.compile("[+-]?\\d*+([.,])\\d++([eE][+-]?\\d++)?");

  private NumberText() {}

  /** With a decimal point or comma; 1,234 and 1.234 are both a little more than one. */
  public static double parse(String text) {
    return parse(text, text.indexOf(',') >= 0 ? ',' : '.');
  }

  /** The decimal mark decides only what could be either, such as 1,234. */
  static double parse(String text, char decimalMark) {
    String number = text.strip().replace('\u2212', '-');
    if (number.indexOf(decimalMark) < 0 && couldBeEither(number)) {
      return Double.parseDouble(number.replace(",", "").replace(".", ""));
    }
    String dotted = number.replace(',', '.');
    if (PLAIN.matcher(dotted).matches()) {
      return Double.parseDouble(dotted);
    }
    Matcher grouped = GROUPED.matcher(number);
    if (!grouped.matches()) {
      return Double.NaN;
    }
    String fraction = Objects.requireNonNullElse(grouped.group(3), "").replace(',', '.');
    return Double.parseDouble(grouped.group(1).replace(grouped.group(2), "") + fraction);
  }

  /**
   * The usual case without a string: up to 15 digits and the mark. Both the digits and the power of
   * ten are then exact doubles, so one division rounds correctly (Clinger, 1990). NaN for the rest.
   */
  static double parseShort(byte[] bytes, int from, int to, char decimalMark) {
    boolean negative = from < to && bytes[from] == '-';
    long digits = 0;
    int count = 0;
    int mark = -1;
    for (int i = negative ? from + 1 : from; i < to; i++) {
      int digit = bytes[i] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = digits * 10 + digit;
        count++;
      } else if (bytes[i] == decimalMark && mark < 0) {
        mark = i;
      } else {
        return Double.NaN;
      }
    }
    if (count == 0 || count > EXACT_DIGITS) {
      return Double.NaN;
    }
    double value = (double) digits / POWERS_OF_TEN[mark < 0 ? 0 : to - mark - 1];
    return negative ? -value : value;
  }

  /** Whether its one mark could start a fraction or set off thousands. */
  static boolean couldBeEither(String text) {
    return EITHER_WAY.matcher(text).matches();
  }

  /** The decimal mark that this cell proves, or 0. */
  static char decimalMarkOf(String text) {
    Matcher fraction = FRACTION.matcher(text);
    if (fraction.matches()) {
      return couldBeEither(text) ? 0 : fraction.group(1).charAt(0);
    }
    Matcher grouped = GROUPED.matcher(text);
    if (!grouped.matches()) {
      return 0;
    }
    if (grouped.group(3) != null) {
      return grouped.group(3).charAt(0);
    }
    // With no fraction, only a mark that recurs gets here, and it sets off thousands.
    return switch (grouped.group(2)) {
      case "." -> ',';
      case "," -> '.';
      default -> 0;
    };
  }

  /** For messages and tables: no exponent, and no ".0" after a whole number. */
  public static String plain(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : String.valueOf(value);
  }

  /** {@link #plain}, rounded to so many decimals. */
  public static String plain(double value, int decimals) {
    return Double.isFinite(value)
        ? new BigDecimal(value)
            .setScale(decimals, RoundingMode.HALF_EVEN)
            .stripTrailingZeros()
            .toPlainString()
        : String.valueOf(value);
  }
}
