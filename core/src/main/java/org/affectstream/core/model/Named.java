package org.affectstream.core.model;

import java.util.Optional;
import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.classifier.ClassifierKind;
import org.affectstream.core.classifier.Classifiers;
import org.affectstream.core.recipe.Recipe;
import org.affectstream.core.recipe.RecipeKind;

/**
 * A recipe or a classifier, under the name that its list gives it.
 *
 * @param name such as "fbcsp" or "lda"
 * @param settings its settings record
 */
public record Named<T>(String name, T settings) {
  /** The named recipe with its default settings. */
  public static Named<Recipe> recipe(String name) {
    RecipeKind kind = Recipes.named(name);
    return new Named<>(kind.name(), kind.defaults());
  }

  /** The named classifier with its default settings. */
  public static Named<Classifier> classifier(String name) {
    ClassifierKind kind = Classifiers.named(name);
    return new Named<>(kind.name(), kind.defaults());
  }

  /** The classifier that goes with the named recipe; empty if that has a predictor of its own. */
  public static Optional<Named<Classifier>> classifierOf(String recipe) {
    return Optional.ofNullable(Recipes.named(recipe).classifierSettings())
        .map(settings -> new Named<>(Classifiers.kindOf(settings).name(), settings));
  }

  /**
   * The named classifier; if it is the one that goes with the recipe, with the recipe's settings.
   */
  public static Named<Classifier> classifierFor(String recipe, String name) {
    Named<Classifier> plain = classifier(name);
    return classifierOf(recipe).filter(own -> own.name.equals(plain.name)).orElse(plain);
  }

  public Named<T> with(T otherSettings) {
    return new Named<>(name, otherSettings);
  }
}
