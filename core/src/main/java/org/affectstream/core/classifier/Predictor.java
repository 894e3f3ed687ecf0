package org.affectstream.core.classifier;

import java.util.Optional;

/**
 * A fitted classifier. Each is a record that JSON holds exactly, and gives the same bits on any
 * JDK: {@link StrictMath}, and sums in a fixed order.
 */
public interface Predictor {
  /** Shape [classes], finite and summing to 1, from features of shape [columns]. */
  double[] probabilities(double[] features);

  /**
   * Shape [classes], in the same order of size as the probabilities. A predictor whose
   * probabilities round to 0 and 1 gives its log odds, which still tell windows apart.
   */
  default double[] scores(double[] features) {
    return probabilities(features);
  }

  /** Shape [classes][columns], for a predictor that is linear in the features. */
  default Optional<double[][]> linearWeights() {
    return Optional.empty();
  }
}
