package org.affectstream.core.classifier;

import java.util.Arrays;
import java.util.Optional;

/**
 * Each class's probability against the rest, divided by their sum.
 *
 * @param weights shape [classes][columns]
 * @param offsets shape [classes]
 * @param seen shape [classes]; false for a class that had no example and is never predicted
 */
public record LogisticPredictor(double[][] weights, double[] offsets, boolean[] seen)
    implements Predictor {
  public LogisticPredictor {
    Check.matrix("logistic: weights", weights);
    Check.vector("logistic: offsets", offsets, weights.length);
    Check.seen("logistic", seen, weights.length);
  }

  @Override
  public double[] probabilities(double[] features) {
    return Probabilities.softmax(scores(features));
  }

  @Override
  public double[] scores(double[] features) {
    Check.length("logistic: the features", features.length, weights[0].length);
    double[] scores = Vectors.affine(weights, features, offsets);
    Arrays.setAll(scores, k -> Probabilities.logSigmoid(scores[k]));
    return Probabilities.ofSeen(scores, seen);
  }

  @Override
  public Optional<double[][]> linearWeights() {
    return Optional.of(weights);
  }
}
