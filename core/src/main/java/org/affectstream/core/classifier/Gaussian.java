package org.affectstream.core.classifier;

import java.util.Arrays;

/**
 * A normal density whose inverse covariance is diag(precision) + A'A - B'B. That one form holds a
 * diagonal covariance, a full one, and one of more features than examples, each at its least size.
 *
 * @param mean shape [columns]
 * @param precision shape [columns]
 * @param added A; a row may stop short of the last column, where the rest is zero
 * @param removed B; likewise
 * @param logDeterminant of the covariance
 */
public record Gaussian(
    double[] mean,
    double[] precision,
    double[][] added,
    double[][] removed,
    double logDeterminant) {
  public Gaussian {
    int columns = Check.vector("gaussian: mean", mean);
    Check.vector("gaussian: precision", precision, columns);
    checkRows("gaussian: added", added, columns);
    checkRows("gaussian: removed", removed, columns);
    Check.that(Double.isFinite(logDeterminant), "gaussian: logDeterminant must be finite");
  }

  static Gaussian diagonal(double[] mean, double[] variances) {
    return new Gaussian(
        mean,
        Arrays.stream(variances).map(v -> 1 / v).toArray(),
        new double[0][],
        new double[0][],
        Vectors.sum(Arrays.stream(variances).map(StrictMath::log).toArray()));
  }

  /** Up to a constant that depends only on the number of columns. */
  double logDensity(double[] features) {
    double[] offset = Vectors.minus(features, mean);
    double distance = squares(added, offset) - squares(removed, offset);
    for (int j = 0; j < offset.length; j++) {
      distance += precision[j] * offset[j] * offset[j];
    }
    return -0.5 * (distance + logDeterminant);
  }

  private static double squares(double[][] rows, double[] offset) {
    double sum = 0;
    for (double[] row : rows) {
      double projection = Vectors.dot(row, offset);
      sum += projection * projection;
    }
    return sum;
  }

  private static void checkRows(String what, double[][] rows, int columns) {
    Check.given(what, rows);
    for (double[] row : rows) {
      Check.that(Check.vector(what, row) <= columns, what + " has a row longer than the mean");
    }
  }
}
