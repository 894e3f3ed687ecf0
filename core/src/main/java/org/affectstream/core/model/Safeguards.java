package org.affectstream.core.model;

import org.affectstream.core.base.InputException;
import org.jspecify.annotations.Nullable;

/**
 * What makes a classifier's results fit to be believed.
 *
 * @param tempering null to give the classifier's own probabilities
 * @param screen null to classify every usable window
 * @param smoothSeconds the time constant of the smoothed results; 0 for none
 */
public record Safeguards(
    @Nullable Tempering tempering, @Nullable Screen screen, double smoothSeconds) {
  /** As in a model file of version 1. */
  public static final Safeguards NONE = new Safeguards(null, null, 0);

  private static final int MOST_SMOOTH_SECONDS = 600;

  public Safeguards {
    checkSmoothSeconds(smoothSeconds);
  }

  public static void checkSmoothSeconds(double seconds) {
    if (!(seconds >= 0 && seconds <= MOST_SMOOTH_SECONDS)) {
      throw new InputException(
          "--smooth must be from 0 to " + MOST_SMOOTH_SECONDS + " seconds, got " + seconds);
    }
  }

  /** As {@link Fitted#outputs}, tempered. A number is tempered by shrinking it to the mean. */
  public double[] outputs(Fitted fitted, double[] features) {
    if (tempering == null) {
      return fitted.outputs(features);
    }
    double[] scores = fitted.scores(features);
    TargetRange range = fitted.range();
    return range == null
        ? tempering.probabilities(scores)
        : new double[] {range.mean() + tempering.slope() * range.deviation(scores[0])};
  }
}
