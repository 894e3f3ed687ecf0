package org.affectstream.core.recipe.fghanet;

import java.util.Arrays;
import org.affectstream.core.math.Matrices;

/**
 * A stage's head while it is trained. The last one becomes a {@code LinearPredictor}.
 *
 * @param weights shape [classes][features]
 * @param bias shape [classes]
 */
record DenseLayer(double[][] weights, double[] bias) {
  static DenseLayer zeros(int classes, int features) {
    return new DenseLayer(new double[classes][features], new double[classes]);
  }

  double[] probabilities(double[] features) {
    return Arrays.stream(logProbabilities(features)).map(StrictMath::exp).toArray();
  }

  double[] logProbabilities(double[] features) {
    double[] scores = new double[bias.length];
    double largest = Double.NEGATIVE_INFINITY;
    for (int c = 0; c < scores.length; c++) {
      scores[c] = bias[c] + Matrices.dot(weights[c], features);
      largest = Math.max(largest, scores[c]);
    }
    double total = 0;
    for (int c = 0; c < scores.length; c++) {
      scores[c] -= largest;
      total += StrictMath.exp(scores[c]);
    }
    double logTotal = StrictMath.log(total);
    Arrays.setAll(scores, c -> scores[c] - logTotal);
    return scores;
  }

  DenseLayer copy() {
    return new DenseLayer(Rows.copy(weights), bias.clone());
  }
}
