package org.affectstream.core.evaluation;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Named;
import org.jspecify.annotations.Nullable;

/**
 * A recipe's or a classifier's settings as {@code name=value} words. The names are the components
 * of its settings record, with a dot for a record within it, so a new setting needs no code here.
 */
public final class Options {
  private Options() {}

  /**
   * The part with those settings changed. They are applied together, so their order is free.
   *
   * @throws InputException for an unknown name, listing the valid ones, or an unfit value
   */
  public static <T> Named<T> apply(Named<T> part, List<String> assignments) {
    Set<String> valid =
        values(part.settings(), "").keySet().stream()
            .map(OptionValues::bare)
            .collect(Collectors.toSet());
    Map<String, String> changes = new HashMap<>();
    for (String assignment : assignments) {
      String[] sides = assignment.split("=", 2);
      if (sides.length < 2 || !valid.contains(OptionValues.bare(sides[0]))) {
        throw new InputException(
            "'"
                + assignment
                + "' is not name=value for an option of "
                + part.name()
                + "; "
                + (valid.isEmpty()
                    ? "it has none"
                    : "its options and their defaults are: " + text(part.settings())));
      }
      changes.put(OptionValues.bare(sides[0]), sides[1].strip());
    }
    return changes.isEmpty() ? part : part.with(changed(part.settings(), "", changes));
  }

  /** Every setting, in the form that {@link #apply} takes. */
  public static String text(Object settings) {
    StringJoiner words = new StringJoiner(" ");
    values(settings, "").forEach((name, value) -> words.add(name + "=" + value));
    return words.toString();
  }

  private static Map<String, String> values(Object settings, String prefix) {
    Map<String, String> values = new LinkedHashMap<>();
    for (RecordComponent component : settings.getClass().getRecordComponents()) {
      String name = prefix + dashed(component.getName());
      Object value = valueOf(component, settings);
      if (value != null && isGroup(component)) {
        values.putAll(values(value, name + "."));
      } else if (!component.getAccessor().isAnnotationPresent(JsonIgnore.class)) {
        values.put(name, OptionValues.show(value));
      }
    }
    return values;
  }

  private static <T> T changed(T settings, String prefix, Map<String, String> changes) {
    RecordComponent[] components = settings.getClass().getRecordComponents();
    Object[] values = new Object[components.length];
    for (int i = 0; i < values.length; i++) {
      String name = prefix + dashed(components[i].getName());
      String text = changes.get(OptionValues.bare(name));
      Object value = valueOf(components[i], settings);
      if (text != null) {
        values[i] = OptionValues.parse(name, text, components[i].getGenericType());
      } else {
        values[i] =
            value != null && isGroup(components[i]) ? changed(value, name + ".", changes) : value;
      }
    }
    return rebuilt(settings, values);
  }

  private static boolean isGroup(RecordComponent component) {
    return component.getType().isRecord() && !OptionValues.isWord(component.getType());
  }

  @SuppressWarnings("unchecked") // The constructor is that of the settings' own class.
  private static <T> T rebuilt(T settings, Object[] values) {
    Class<?>[] types =
        Arrays.stream(settings.getClass().getRecordComponents())
            .map(RecordComponent::getType)
            .toArray(Class<?>[]::new);
    try {
      return (T) settings.getClass().getConstructor(types).newInstance(values);
    } catch (InvocationTargetException e) {
      throw new InputException(
          String.valueOf(Objects.requireNonNull(e.getCause()).getMessage()), e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(settings.getClass() + " must be a public record", e);
    }
  }

  private static @Nullable Object valueOf(RecordComponent component, Object settings) {
    try {
      return component.getAccessor().invoke(settings);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(settings.getClass() + " must be a public record", e);
    }
  }

  private static String dashed(String camelCase) {
    return camelCase.replaceAll("(?<=[a-z0-9])(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
  }
}
