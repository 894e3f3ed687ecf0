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
  /** Rounds off the penalty's corner at 0. */
  private static final double SMOOTHING = 1e-8;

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

  /**
   * Adds the gradient of a group lasso: {@code strength} times the sum, over bands, of the length
   * of all that band's weights. Adam moves a weight as fast for noise as for signal, so without it
   * a small study is learned by heart through the bands that hold nothing.
   */
  void addBandPenalty(DenseLayer gradient, double strength, int featuresPerBand) {
    for (int first = 0; first < weights[0].length; first += featuresPerBand) {
      double squares = SMOOTHING;
      for (double[] row : weights) {
        for (int i = first; i < first + featuresPerBand; i++) {
          squares += row[i] * row[i];
        }
      }
      double factor = strength / Math.sqrt(squares);
      for (int c = 0; c < weights.length; c++) {
        for (int i = first; i < first + featuresPerBand; i++) {
          gradient.weights[c][i] += factor * weights[c][i];
        }
      }
    }
  }

  DenseLayer copy() {
    return new DenseLayer(Rows.copy(weights), bias.clone());
  }
}
