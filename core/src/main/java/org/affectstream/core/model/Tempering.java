package org.affectstream.core.model;

import java.util.Arrays;
import org.affectstream.core.base.InputException;

/**
 * Turns a classifier's scores into probabilities that are as sure as it proved to be on held-out
 * data. A class whose score is d below the best gets the weight (1 + d) to the power of minus
 * {@code slope}, so the order of the classes never changes.
 *
 * <p>This is temperature scaling (Guo et al. 2017, arXiv:1706.04599) on the logarithm of d. A new
 * person's scores can be a hundred times the usual without being any more right, and a plain
 * temperature would be set by those few.
 *
 * @param slope near 0 for a model that knows nothing. For a model of a number, it is the share of
 *     the distance from the mean that an estimate keeps
 * @param fittedOn what was held out to find it: "participants" or "trials"
 */
public record Tempering(double slope, String fittedOn) {
  /** Not 0, so that the label stays the most probable class. */
  public static final double LEAST_SLOPE = 1e-4;

  /** Vote shares differ by 1 at most, and need a steep slope to become sure. */
  public static final double MOST_SLOPE = 100;

  /** Stands for the endless lag of a class that the classifier never saw. */
  private static final double MOST_LAG = 1e6;

  /** With the least slope, this still shows in a probability. */
  private static final double LEAST_LAG = 1e-9;

  public Tempering {
    if (!(slope >= LEAST_SLOPE && slope <= MOST_SLOPE)) {
      throw new InputException(
          "the slope must be from " + LEAST_SLOPE + " to " + MOST_SLOPE + ", got " + slope);
    }
  }

  /** Shape [classes], summing to 1. */
  public double[] probabilities(double[] scores) {
    return probabilities(logLags(scores), slope);
  }

  /** Shape [classes]: ln(1 + d) for each class, which is 0 for the best. */
  public static double[] logLags(double[] scores) {
    double best = Arrays.stream(scores).max().orElseThrow();
    if (!Double.isFinite(best)) {
      throw new InputException("a window's features are too large for the classifier to score");
    }
    double[] lags = new double[scores.length];
    for (int k = 0; k < lags.length; k++) {
      double lag = best - scores[k];
      lags[k] = lag == 0 ? 0 : StrictMath.log1p(Math.min(MOST_LAG, Math.max(LEAST_LAG, lag)));
    }
    return lags;
  }

  /** Shape [classes], summing to 1, from {@link #logLags}. */
  public static double[] probabilities(double[] logLags, double slope) {
    double[] shares = new double[logLags.length];
    double total = 0;
    for (int k = 0; k < shares.length; k++) {
      shares[k] = logLags[k] == 0 ? 1 : StrictMath.exp(-slope * logLags[k]);
      total += shares[k];
    }
    for (int k = 0; k < shares.length; k++) {
      shares[k] /= total;
    }
    return shares;
  }
}
