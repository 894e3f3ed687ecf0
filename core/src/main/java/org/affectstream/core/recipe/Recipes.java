package org.affectstream.core.recipe;

import java.util.List;
import org.affectstream.core.base.InputException;

/** The recipes that there are. A new one takes one file and one entry here. */
public final class Recipes {
  public static final List<RecipeKind> ALL =
      List.of(
          new RecipeKind(
              "fbcsp",
              "filter bank and common spatial patterns (Apicella et al. 2021)",
              Fbcsp.DEFAULTS,
              SpatialFilters.class));

  private Recipes() {}

  /** The recipe of that name, in any letter case. */
  public static RecipeKind named(String name) {
    return ALL.stream()
        .filter(kind -> kind.name().equalsIgnoreCase(name.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "'"
                        + name
                        + "' is not a recipe; the recipes are "
                        + String.join(", ", names())));
  }

  public static List<String> names() {
    return ALL.stream().map(RecipeKind::name).toList();
  }
}
