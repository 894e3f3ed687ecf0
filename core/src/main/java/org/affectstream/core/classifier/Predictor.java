package org.affectstream.core.classifier;

import java.util.Optional;

/**
 * A fitted classifier. Each is a record that JSON holds exactly, and gives the same bits on any
 * JDK: {@link StrictMath}, and sums in a fixed order.
 */
public interface Predictor {
  /** Shape [classes], finite and summing to 1, from features of shape [columns]. */
  double[] probabilities(double[] features);

  /** Shape [classes][columns], for a predictor that is linear in the features. */
  default Optional<double[][]> linearWeights() {
    return Optional.empty();
  }
}
