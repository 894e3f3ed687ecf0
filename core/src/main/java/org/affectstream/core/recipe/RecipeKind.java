package org.affectstream.core.recipe;

import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.classifier.Classifiers;
import org.affectstream.core.classifier.Discriminant;
import org.affectstream.core.classifier.FeatureSelection;

/**
 * A recipe as users name it.
 *
 * @param description one line, for help texts
 * @param extractor what its fit gives, so that a model file can be read back
 * @param classifierSettings the classifier that goes with it, unless another is asked for
 * @param selection which of its features reach the classifier, unless asked otherwise
 */
public record RecipeKind(
    String name,
    String description,
    Recipe defaults,
    Class<? extends Extractor> extractor,
    Classifier classifierSettings,
    FeatureSelection selection) {
  /** A recipe whose features all go to shrinkage discriminant analysis. */
  public RecipeKind(
      String name, String description, Recipe defaults, Class<? extends Extractor> extractor) {
    this(name, description, defaults, extractor, Discriminant.DEFAULTS, FeatureSelection.NONE);
  }

  /** The name of its classifier. */
  public String classifier() {
    return Classifiers.kindOf(classifierSettings).name();
  }
}
