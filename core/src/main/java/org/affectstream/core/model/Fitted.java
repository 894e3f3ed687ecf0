package org.affectstream.core.model;

import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.classifier.Predictor;
import org.affectstream.core.recipe.Extractor;
import org.jspecify.annotations.Nullable;

/**
 * The steps from a measurement to probabilities, all learned from labels: extract, scale, select,
 * predict.
 *
 * @param classifier the settings that gave the predictor, which after tuning are the chosen ones;
 *     null for a recipe's own predictor
 */
public record Fitted(
    @JsonSerialize(using = Parts.ExtractorWriter.class)
        @JsonDeserialize(using = Parts.ExtractorReader.class)
        Extractor extractor,
    Inputs inputs,
    @JsonDeserialize(using = Parts.ClassifierReader.class) @Nullable Named<Classifier> classifier,
    @JsonSerialize(using = Parts.PredictorWriter.class)
        @JsonDeserialize(using = Parts.PredictorReader.class)
        Predictor predictor) {
  /** Shape [classes], from the extractor's features. */
  public double[] probabilities(double[] features) {
    return predictor.probabilities(inputs.of(features));
  }

  /** Shape [classes], for {@link Tempering}. */
  public double[] scores(double[] features) {
    return predictor.scores(inputs.of(features));
  }
}
