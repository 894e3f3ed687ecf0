package org.affectstream.core.classifier;

import org.affectstream.core.base.InputException;

/** From scores to probabilities, never overflowing. A class that was not seen gets 0. */
final class Probabilities {
  private Probabilities() {}

  /** Gives, in place, the score of minus infinity to each class that was not seen. */
  static double[] ofSeen(double[] scores, boolean[] seen) {
    for (int k = 0; k < scores.length; k++) {
      scores[k] = seen[k] ? scores[k] : Double.NEGATIVE_INFINITY;
    }
    return scores;
  }

  static double[] softmax(double[] scores) {
    double highest = Double.NEGATIVE_INFINITY;
    for (double score : scores) {
      highest = Math.max(highest, score);
    }
    if (!Double.isFinite(highest)) {
      throw new InputException("a window's features are too large for the classifier to score");
    }
    double[] shares = new double[scores.length];
    for (int k = 0; k < scores.length; k++) {
      shares[k] = StrictMath.exp(scores[k] - highest);
    }
    return normalised(shares);
  }

  /** Divides in place by the sum, which must be positive. */
  static double[] normalised(double[] shares) {
    double total = Vectors.sum(shares);
    for (int k = 0; k < shares.length; k++) {
      shares[k] /= total;
    }
    return shares;
  }

  static double sigmoid(double score) {
    return 1 / (1 + StrictMath.exp(-score));
  }

  /** The logarithm of 1 / (1 + exp(-score)). */
  static double logSigmoid(double score) {
    return Math.min(score, 0) - StrictMath.log1p(StrictMath.exp(-Math.abs(score)));
  }
}
