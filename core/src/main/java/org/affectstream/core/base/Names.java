package org.affectstream.core.base;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Finds an entry of a list by the name that a user gave. */
public final class Names {
  private Names() {}

  /**
   * Letter case does not matter, and an unknown name is refused with the valid ones.
   *
   * @param noun what an entry is, such as "recipe"
   */
  public static <T> T find(String name, List<T> all, Function<T, String> nameOf, String noun) {
    return all.stream()
        .filter(entry -> nameOf.apply(entry).equalsIgnoreCase(name.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "'%s' is not a %s; the %ss are %s"
                        .formatted(
                            name,
                            noun,
                            noun,
                            all.stream().map(nameOf).collect(Collectors.joining(", ")))));
  }
}
