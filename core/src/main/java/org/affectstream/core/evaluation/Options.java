package org.affectstream.core.evaluation;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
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
import org.affectstream.core.model.Named;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.SitePair;
import org.jspecify.annotations.Nullable;

/**
 * A recipe's or a classifier's settings as {@code name=value} words. The names are the components
 * of its settings record, so a new setting needs no code here.
 */
public final class Options {
  private static final Pattern RANGE = Pattern.compile("([\\d.]+) *- *([\\d.]+)(?: *Hz)?");
  private static final MathContext SHOWN_DIGITS = new MathContext(6);

  private Options() {}

  /**
   * The part with those settings changed. They are applied together, so their order is free.
   *
   * @throws InputException for an unknown name, listing the valid ones, or an unfit value
   */
  public static <T> Named<T> apply(Named<T> part, List<String> assignments) {
    if (assignments.isEmpty()) {
      return part;
    }
    T settings = part.settings();
    List<RecordComponent> components = components(settings);
    List<String> names = components.stream().map(component -> bare(component.getName())).toList();
    Object[] values = components.stream().map(component -> valueOf(component, settings)).toArray();
    for (String assignment : assignments) {
      String[] sides = assignment.split("=", 2);
      int index = names.indexOf(bare(sides[0]));
      if (index < 0 || sides.length < 2) {
        throw new InputException(
            "'"
                + assignment
                + "' is not name=value for an option of "
                + part.name()
                + "; "
                + (names.isEmpty()
                    ? "it has none"
                    : "its options and their defaults are: " + text(settings)));
      }
      try {
        values[index] = parse(sides[1].strip(), components.get(index).getGenericType());
      } catch (InputException e) {
        throw new InputException(part.name() + ": " + sides[0].strip() + ": " + e.getMessage(), e);
      }
    }
    return part.with(rebuilt(part, values));
  }

  /** Every setting, in the form that {@link #apply} takes. */
  public static String text(Object settings) {
    return components(settings).stream()
        .map(component -> dashed(component.getName()) + "=" + show(valueOf(component, settings)))
        .collect(Collectors.joining(" "));
  }

  static String number(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, SHOWN_DIGITS).stripTrailingZeros().toPlainString()
        : String.valueOf(value);
  }

  private static Object parse(String text, Type type) {
    if (type instanceof ParameterizedType list && list.getRawType() == List.class) {
      return Arrays.stream(text.split(","))
          .filter(item -> !item.isBlank())
          .map(item -> parse(item.strip(), list.getActualTypeArguments()[0]))
          .toList();
    }
    if (type instanceof Class<?> choices && choices.isEnum()) {
      return constant(text, List.of(choices.getEnumConstants()));
    }
    if (type == boolean.class || type == Boolean.class) {
      return constant(
          text.replaceFirst("(?i)^(yes|on)$", "true").replaceFirst("(?i)^(no|off)$", "false"),
          List.of(true, false));
    }
    try {
      return parseValue(text, type);
    } catch (NumberFormatException | ArithmeticException e) {
      boolean whole = type == int.class || type == Integer.class;
      throw new InputException("'" + text + "' is not a " + (whole ? "whole number" : "number"), e);
    }
  }

  private static Object parseValue(String text, Type type) {
    if (type == int.class || type == Integer.class) {
      return Integer.parseInt(text);
    }
    if (type == double.class || type == Double.class) {
      return new BigDecimal(text).doubleValue();
    }
    if (type == Band.class) {
      return band(text);
    }
    if (type == Site.class) {
      return Site.of(text);
    }
    if (type == SitePair.class) {
      String[] sides = text.split("/", -1);
      if (sides.length != 2) {
        throw new InputException("'" + text + "' is not a pair of sites, such as F3/F4");
      }
      return new SitePair(Site.of(sides[0]), Site.of(sides[1]));
    }
    throw new InputException("cannot be set as an option");
  }

  private static Band band(String text) {
    Matcher range = RANGE.matcher(text);
    if (range.matches()) {
      return Band.of(Double.parseDouble(range.group(1)), Double.parseDouble(range.group(2)));
    }
    return Band.CLASSIC.stream()
        .filter(band -> band.name().equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(
            () -> new InputException("'" + text + "' is not a band, such as alpha or 8-13"));
  }

  private static Object constant(String text, List<?> constants) {
    for (Object constant : constants) {
      if (bare(show(constant)).equals(bare(text))) {
        return constant;
      }
    }
    throw new InputException("'" + text + "' is not one of " + show(constants).replace(",", ", "));
  }

  private static String show(@Nullable Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(Options::show).collect(Collectors.joining(","));
    }
    if (value instanceof Enum<?> constant) {
      return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
    if (value instanceof Band band) {
      return number(band.lowHz()) + "-" + number(band.highHz());
    }
    if (value instanceof SitePair pair) {
      return pair.left() + "/" + pair.right();
    }
    return value instanceof Double real ? number(real) : Objects.toString(value, "auto");
  }

  @SuppressWarnings("unchecked") // The constructor is that of the settings' own class.
  private static <T> T rebuilt(Named<T> part, Object[] values) {
    Class<?>[] types =
        components(part.settings()).stream().map(RecordComponent::getType).toArray(Class<?>[]::new);
    try {
      return (T) part.settings().getClass().getConstructor(types).newInstance(values);
    } catch (InvocationTargetException e) {
      throw new InputException(
          String.valueOf(Objects.requireNonNull(e.getCause()).getMessage()), e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(part.name() + ": its settings must be a public record", e);
    }
  }

  private static List<RecordComponent> components(Object settings) {
    return List.of(settings.getClass().getRecordComponents());
  }

  private static Object valueOf(RecordComponent component, Object settings) {
    try {
      return component.getAccessor().invoke(settings);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(settings.getClass() + " must be a public record", e);
    }
  }

  private static String dashed(String camelCase) {
    return camelCase.replaceAll("(?<=[a-z0-9])(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
  }

  /** So that l1Ratio, l1-ratio and L1_RATIO are one name. */
  private static String bare(String name) {
    return name.replaceAll("[-_\\s]", "").toLowerCase(Locale.ROOT);
  }
}
