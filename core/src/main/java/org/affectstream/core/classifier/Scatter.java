package org.affectstream.core.classifier;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.affectstream.core.base.Feedback;
import org.jspecify.annotations.Nullable;

/**
 * A covariance S = Z'Z, to be shrunk to (1 - s) S + s (trace / columns) I, as scikit-learn does.
 *
 * <p>Design note. A large cap gives far more features than windows (25,000 against a few hundred in
 * tangent space), and S would not fit in memory. Then only Z Z' is formed, and Woodbury's identity
 * gives the same answers: (a Z'Z + r I)⁻¹ = (I - a Z' (a Z Z' + r I)⁻¹ Z) / r. Either product is
 * formed once, whatever the number of shrinkages tried.
 */
final class Scatter {
  /** The least shrinkage applied; it keeps a singular covariance solvable. */
  private static final double FLOOR = 1e-9;

  private final double[][] deviations;
  private final int columns;
  private final double[] variance;
  private final double meanVariance;
  private double @Nullable [][] product;

  /** {@code deviations} is Z, of shape [rows][columns]. */
  Scatter(double[][] deviations) {
    this.deviations = deviations;
    columns = deviations[0].length;
    variance = new double[columns];
    for (double[] row : deviations) {
      for (int j = 0; j < columns; j++) {
        variance[j] += row[j] * row[j];
      }
    }
    double mean = Vectors.sum(variance) / columns;
    // With no spread at all, take that of a standardised feature.
    meanVariance = mean > 1e-20 ? mean : 1;
  }

  /** Shape [columns]: the shrunk covariance's diagonal. */
  double[] variances(double shrinkage) {
    return Arrays.stream(variance).map(v -> (1 - shrinkage) * v + ridge(shrinkage)).toArray();
  }

  /** Multiplies by the inverse of the shrunk covariance. */
  UnaryOperator<double[]> solver(double shrinkage, Feedback feedback) {
    Cholesky factor = factor(shrinkage, feedback);
    if (!isWide()) {
      return factor::solve;
    }
    return vector -> {
      double[] mix =
          factor.solve(Vectors.affine(deviations, vector, new double[deviations.length]));
      double[] result = vector.clone();
      for (int r = 0; r < mix.length; r++) {
        Vectors.addScaled(result, -(1 - shrinkage) * mix[r], deviations[r]);
      }
      return Vectors.scaled(1 / ridge(shrinkage), result);
    };
  }

  Gaussian gaussian(double[] mean, double shrinkage, Feedback feedback) {
    Cholesky factor = factor(shrinkage, feedback);
    double[][] whitening = factor.inverseFactor();
    double[] precision = new double[columns];
    if (!isWide()) {
      return new Gaussian(mean, precision, whitening, new double[0][], factor.logDeterminant());
    }
    double ridge = ridge(shrinkage);
    double scale = Math.sqrt((1 - shrinkage) / ridge);
    double[][] explained = new double[deviations.length][columns];
    for (int r = 0; r < explained.length; r++) {
      for (int s = 0; s <= r; s++) {
        Vectors.addScaled(explained[r], scale * whitening[r][s], deviations[s]);
      }
    }
    Arrays.fill(precision, 1 / ridge);
    double logDeterminant =
        factor.logDeterminant() + (columns - deviations.length) * StrictMath.log(ridge);
    return new Gaussian(mean, precision, new double[0][], explained, logDeterminant);
  }

  private Cholesky factor(double shrinkage, Feedback feedback) {
    if (product == null) {
      product = isWide() ? rowProducts() : Vectors.gram(deviations, columns);
    }
    Cholesky factor = new Cholesky(product, 1 - shrinkage, ridge(shrinkage));
    if (shrinkage < FLOOR && (isWide() || factor.leastPivot() < 1e3 * ridge(shrinkage))) {
      feedback.warn(
          "lda: the features' covariance is singular, so a trace of shrinkage was added;"
              + " a shrinkage above 0 gives steadier results");
    }
    return factor;
  }

  private double[][] rowProducts() {
    double[][] triangle = new double[deviations.length][];
    for (int r = 0; r < triangle.length; r++) {
      double[] row = deviations[r];
      triangle[r] = new double[r + 1];
      Arrays.setAll(triangle[r], s -> Vectors.dot(row, deviations[s]));
    }
    return triangle;
  }

  private boolean isWide() {
    return columns > deviations.length;
  }

  private double ridge(double shrinkage) {
    return Math.max(shrinkage, FLOOR) * meanVariance;
  }
}
