package org.affectstream.core.recipe;

import org.affectstream.core.math.Eigen;
import org.affectstream.core.math.Triangles;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.FilterBank;
import org.affectstream.core.signal.Window;

/** Measurements that are covariance matrices, one a band, laid out as {@link Triangles}. */
final class Covariances {
  static final double DEFAULT_SHRINKAGE = 0.001;

  /** Enough to keep a matrix positive definite in spite of rounding. */
  private static final double LEAST_SHRINKAGE = 1e-9;

  private Covariances() {}

  static void checkShrinkage(double shrinkage) {
    Settings.checkRange("shrinkage", shrinkage, LEAST_SHRINKAGE, 1);
  }

  /** Positive definite, even under an average reference or with fewer samples than channels. */
  static double[] shrunk(FilterBank bank, Window window, double shrinkage) {
    double[] covariances = bank.covariances(window);
    new Triangles(window.channelCount()).shrink(covariances, shrinkage, BandEnergies.LEAST_POWER);
    return covariances;
  }

  /** The matrix logarithm of each. */
  static double[] logarithms(double[] covariances, Triangles layout) {
    return layout.map(covariances, matrix -> Eigen.of(matrix).log());
  }

  /** Each matrix divided by its trace, so that a loud window counts no more than a quiet one. */
  static double[] traceNormalised(double[] covariances, Triangles layout) {
    double[] normalised = new double[covariances.length];
    for (int index = 0, at = 0; at < covariances.length; index++) {
      double scale = 1 / layout.trace(covariances, index);
      for (int end = at + layout.length(); at < end; at++) {
        normalised[at] = scale * covariances[at];
      }
    }
    return normalised;
  }
}
