package org.affectstream.core.classifier;

import java.util.Arrays;
import org.affectstream.core.base.Feedback;

/**
 * Ridge regression: least squares with a penalty on the squared weights.
 *
 * @param penalty for each window, so that it suits a study of any size. scikit-learn's alpha is
 *     this times the number of windows
 */
public record Ridge(double penalty) {
  /** The same as the default shrinkage of {@code lda}. */
  public static final Ridge DEFAULTS = new Ridge(0.25);

  public Ridge {
    Check.range("ridge: penalty", penalty, 1e-6, 1e6);
  }

  /**
   * A predictor whose one score is the estimate.
   *
   * @param rows shape [examples][columns], standardised
   * @param targets shape [examples]
   */
  public LinearPredictor fit(double[][] rows, double[] targets) {
    double mean = Vectors.sum(targets) / targets.length;
    double[] covariances = new double[rows[0].length];
    for (int r = 0; r < rows.length; r++) {
      Vectors.addScaled(covariances, (targets[r] - mean) / rows.length, rows[r]);
    }
    double scale = 1 / Math.sqrt(rows.length);
    Scatter scatter =
        new Scatter(
            Arrays.stream(rows).map(row -> Vectors.scaled(scale, row)).toArray(double[][]::new));
    // Shrinking by s gives (1 - s) times the covariance with a penalty of s / (1 - s).
    double shrinkage = penalty / (1 + penalty);
    double[] weights =
        Vectors.scaled(1 - shrinkage, scatter.solver(shrinkage, Feedback.NONE).apply(covariances));
    return new LinearPredictor(new double[][] {weights}, new double[] {mean}, new boolean[] {true});
  }
}
