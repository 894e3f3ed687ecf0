package org.affectstream.core.evaluation;

import java.util.List;
import java.util.Objects;
import org.affectstream.core.model.Fitted;
import org.affectstream.core.recipe.Feature;
import org.affectstream.core.recipe.Figure;
import org.jspecify.annotations.Nullable;

/**
 * What a method learned.
 *
 * @param features what the columns of {@code weights} stand for
 * @param weights shape [classes][features], on standardised features, and 0 where a feature was not
 *     selected; null unless the classifier is linear
 * @param foldsAveraged how many folds the weights are the mean of; 0 when they are those of the fit
 *     on all data, because the folds' features differ or there are no folds
 * @param figures the recipe's own, from a fit on all data, which no score comes from
 */
public record Explanation(
    List<Feature> features,
    double @Nullable [][] weights,
    int foldsAveraged,
    List<Figure> figures) {

  /** Of one fit, without its figures. */
  static Explanation of(Fitted fitted, MeasuredStudy data) {
    List<Feature> features =
        fitted.extractor().describe(data.measuring().measuredSites(), data.design().classes());
    double[][] onInputs = fitted.predictor().linearWeights().orElse(null);
    if (onInputs == null) {
      return new Explanation(features, null, 0, List.of());
    }
    double[][] weights = new double[onInputs.length][features.size()];
    for (int c = 0; c < weights.length; c++) {
      for (int input = 0; input < onInputs[c].length; input++) {
        weights[c][fitted.inputs().featureOf(input)] = onInputs[c][input];
      }
    }
    return new Explanation(features, weights, 0, List.of());
  }

  /**
   * The figures of a fit on all data, with the folds' mean weights where that mean has a meaning.
   */
  static Explanation of(Fitted onAllData, List<Explanation> folds, MeasuredStudy data) {
    Explanation whole = of(onAllData, data);
    List<Figure> figures =
        onAllData.extractor().figures(data.measuring().measuredSites(), data.design().classes());
    boolean comparable =
        !folds.isEmpty()
            && folds.stream()
                .allMatch(fold -> fold.weights != null && fold.features.equals(whole.features));
    if (!comparable) {
      return new Explanation(whole.features, whole.weights, 0, figures);
    }
    double[][] mean =
        new double[Objects.requireNonNull(whole.weights).length][whole.features.size()];
    for (Explanation fold : folds) {
      double[][] weights = Objects.requireNonNull(fold.weights);
      for (int c = 0; c < mean.length; c++) {
        for (int f = 0; f < mean[c].length; f++) {
          mean[c][f] += weights[c][f] / folds.size();
        }
      }
    }
    return new Explanation(whole.features, mean, folds.size(), figures);
  }
}
