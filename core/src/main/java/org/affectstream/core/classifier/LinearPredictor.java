package org.affectstream.core.classifier;

import java.util.Optional;

/**
 * The softmax of a linear score for each class.
 *
 * @param weights shape [classes][columns]
 * @param offsets shape [classes]
 * @param seen shape [classes]; false for a class that had no example and is never predicted
 */
public record LinearPredictor(double[][] weights, double[] offsets, boolean[] seen)
    implements DiscriminantPredictor {
  public LinearPredictor {
    Check.matrix("linear classifier: weights", weights);
    Check.vector("linear classifier: offsets", offsets, weights.length);
    Check.seen("linear classifier", seen, weights.length);
  }

  @Override
  public double[] probabilities(double[] features) {
    return Probabilities.softmax(scores(features));
  }

  @Override
  public double[] scores(double[] features) {
    Check.length("linear classifier: the features", features.length, weights[0].length);
    return Probabilities.ofSeen(Vectors.affine(weights, features, offsets), seen);
  }

  @Override
  public Optional<double[][]> linearWeights() {
    return Optional.of(weights);
  }
}
