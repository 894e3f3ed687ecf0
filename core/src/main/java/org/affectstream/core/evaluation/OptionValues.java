package org.affectstream.core.evaluation;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recipe.Bank;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;
import org.jspecify.annotations.Nullable;

/** The value of one setting, to and from the word that a user types. */
final class OptionValues {
  private static final Pattern RANGE = Pattern.compile("([\\d.]+) *- *([\\d.]+)(?: *Hz)?");
  private static final MathContext SHOWN_DIGITS = new MathContext(6);

  /** For a number that is left to the data. */
  private static final String AUTO = "auto";

  private OptionValues() {}

  /** Whether a record of this type is one word, and not a group of settings. */
  static boolean isWord(Class<?> type) {
    return type == Band.class || type == Site.class;
  }

  static @Nullable Object parse(String name, String text, Type type) {
    if (text.equalsIgnoreCase(AUTO) && (type == Integer.class || type == Double.class)) {
      return null;
    }
    try {
      return parse(text, type);
    } catch (NumberFormatException e) {
      boolean whole = type == int.class || type == Integer.class;
      throw new InputException(
          name + ": '" + text + "' is not a " + (whole ? "whole number" : "number"), e);
    } catch (InputException e) {
      throw new InputException(name + ": " + e.getMessage(), e);
    }
  }

  static String show(@Nullable Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(OptionValues::show).collect(Collectors.joining(","));
    }

    if (value instanceof Enum<?> constant) {
      return constant.toString().toLowerCase(Locale.ROOT).replace('_', '-');
    }
    if (value instanceof Band band) {
      return number(band.lowHz()) + "-" + number(band.highHz());
    }
    return value instanceof Double real ? number(real) : Objects.toString(value, AUTO);
  }

  static String number(double value) {
    return new BigDecimal(value, SHOWN_DIGITS).stripTrailingZeros().toPlainString();
  }

  /** So that l1Ratio, l1-ratio and L1_RATIO are one name. */
  static String bare(String name) {
    return name.replaceAll("[-_\\s]", "").toLowerCase(Locale.ROOT);
  }

  private static Object parse(String text, Type type) {
    if (type instanceof ParameterizedType list && list.getRawType() == List.class) {
      return Arrays.stream(text.split(","))
          .map(item -> parse(item.strip(), list.getActualTypeArguments()[0]))
          .toList();
    }
    if (type instanceof Class<?> choices && choices.isEnum()) {
      return oneOf(text, List.of(choices.getEnumConstants()));
    }
    if (type == boolean.class) {
      return oneOf(text, List.of(true, false));
    }
    if (type == int.class || type == Integer.class) {
      return Integer.parseInt(text);
    }
    if (type == double.class || type == Double.class) {
      return real(text);
    }
    if (type == Band.class) {
      return band(text);
    }
    if (type == Bank.class) {
      return Bank.of(text);
    }
    if (type == Site.class) {
      return Site.of(text);
    }
    throw new InputException("cannot be set as an option");
  }

  private static double real(String text) {
    double value = Double.parseDouble(text);
    if (!Double.isFinite(value)) {
      throw new InputException("'" + text + "' is not a finite number");
    }
    return value;
  }

  private static Band band(String text) {
    Matcher range = RANGE.matcher(text);
    if (range.matches()) {
      return Band.of(real(range.group(1)), real(range.group(2)));
    }
    return Band.CLASSIC.stream()
        .filter(band -> band.name().equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(
            () -> new InputException("'" + text + "' is not a band, such as alpha or 8-13"));
  }

  private static Object oneOf(String text, List<?> constants) {
    for (Object constant : constants) {
      if (bare(show(constant)).equals(bare(text))) {
        return constant;
      }
    }
    throw new InputException("'" + text + "' is not one of " + show(constants).replace(",", ", "));
  }
}
