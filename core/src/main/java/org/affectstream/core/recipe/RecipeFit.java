package org.affectstream.core.recipe;

import org.affectstream.core.classifier.Predictor;
import org.jspecify.annotations.Nullable;

/**
 * What a recipe learned.
 *
 * @param ownPredictor for a network trained end to end, its last layer, which takes the features
 *     unscaled; null when a classifier is yet to be fitted
 */
public record RecipeFit(Extractor extractor, @Nullable Predictor ownPredictor) {
  public RecipeFit(Extractor extractor) {
    this(extractor, null);
  }
}
