package org.affectstream.core.recipe;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.affectstream.core.math.Eigen;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.math.Triangles;

/**
 * Calibration of covariances. Each C becomes W C W, where W is the inverse square root of the
 * log-Euclidean mean of the baseline's (Arsigny et al. 2007), so that rest is near the identity for
 * everybody, whatever their skull and electrodes.
 */
final class Whitening implements UnaryOperator<double[]> {
  private final Triangles layout;

  /** Shape [matrices][size][size]. */
  private final double[][][] whiteners;

  private Whitening(Triangles layout, double[] meanLogarithms) {
    this.layout = layout;
    whiteners = new double[meanLogarithms.length / layout.length()][][];
    Arrays.setAll(
        whiteners,
        i -> Eigen.of(layout.get(meanLogarithms, i)).map(value -> StrictMath.exp(-value / 2)));
  }

  /** From the baseline windows' covariances, each of that many rows. */
  static Whitening of(List<double[]> baseline, int size) {
    Triangles layout = new Triangles(size);
    return ofLogarithms(
        baseline.stream().map(window -> Covariances.logarithms(window, layout)).toList(), size);
  }

  /** From their matrix logarithms. */
  static Whitening ofLogarithms(List<double[]> baseline, int size) {
    return new Whitening(new Triangles(size), Matrices.mean(baseline));
  }

  @Override
  public double[] apply(double[] covariances) {
    double[] whitened = new double[covariances.length];
    for (int i = 0; i < whiteners.length; i++) {
      layout.set(whitened, i, Matrices.congruence(whiteners[i], layout.get(covariances, i)));
    }
    return whitened;
  }

  /** Filters that give from the plain covariance what these give from the whitened one. */
  double[][] foldedInto(double[][] filters, int matrix) {
    return Matrices.multiply(filters, whiteners[matrix]);
  }
}
