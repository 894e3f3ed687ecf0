package org.affectstream.core.recipe;

import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.classifier.Discriminant;
import org.affectstream.core.classifier.FeatureSelection;
import org.jspecify.annotations.Nullable;

/**
 * A recipe as users name it.
 *
 * @param description one line, for help texts
 * @param extractor what its fit gives, so that a model file can be read back
 * @param classifierSettings the classifier that goes with it, unless another is asked for; null for
 *     a recipe with a predictor of its own
 * @param selection which of its features reach the classifier, unless asked otherwise
 */
public record RecipeKind(
    String name,
    String description,
    Recipe defaults,
    Class<? extends Extractor> extractor,
    @Nullable Classifier classifierSettings,
    FeatureSelection selection) {
  /** A recipe whose features all go to shrinkage discriminant analysis. */
  public RecipeKind(
      String name, String description, Recipe defaults, Class<? extends Extractor> extractor) {
    this(name, description, defaults, extractor, Discriminant.DEFAULTS, FeatureSelection.NONE);
  }
}
