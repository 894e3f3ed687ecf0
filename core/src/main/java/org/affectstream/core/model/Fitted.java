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
 * @param range null unless the model estimates a number, which is then its predictor's one score
 */
public record Fitted(
    @JsonSerialize(using = Parts.ExtractorWriter.class)
        @JsonDeserialize(using = Parts.ExtractorReader.class)
        Extractor extractor,
    Inputs inputs,
    @JsonDeserialize(using = Parts.ClassifierReader.class) @Nullable Named<Classifier> classifier,
    @JsonSerialize(using = Parts.PredictorWriter.class)
        @JsonDeserialize(using = Parts.PredictorReader.class)
        Predictor predictor,
    @Nullable TargetRange range) {

  /** Of classes. */
  public Fitted(
      Extractor extractor,
      Inputs inputs,
      @Nullable Named<Classifier> classifier,
      Predictor predictor) {
    this(extractor, inputs, classifier, predictor, null);
  }

  /** From the extractor's features: each class's probability, or else the one estimate. */
  public double[] outputs(double[] features) {
    return range != null ? scores(features) : predictor.probabilities(inputs.of(features));
  }

  /** Shape [classes], for {@link Tempering}. */
  public double[] scores(double[] features) {
    return predictor.scores(inputs.of(features));
  }
}
