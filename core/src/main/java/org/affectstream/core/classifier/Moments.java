package org.affectstream.core.classifier;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The mean and the variance (over n) of each column of some rows; zeros when there are none.
 *
 * @param rows shape [count][columns]
 */
record Moments(double[][] rows, double[] mean, double[] variance) {
  static Moments of(double[][] rows, int columns) {
    double[] mean = new double[columns];
    double[] variance = new double[columns];
    if (rows.length == 0) {
      return new Moments(rows, mean, variance);
    }
    // Summing differences from the first row leaves a constant column with no rounding error.
    double[] first = rows[0];
    for (double[] row : rows) {
      for (int j = 0; j < columns; j++) {
        mean[j] += row[j] - first[j];
      }
    }
    Arrays.setAll(mean, j -> first[j] + mean[j] / rows.length);
    for (double[] row : rows) {
      for (int j = 0; j < columns; j++) {
        variance[j] += (row[j] - mean[j]) * (row[j] - mean[j]);
      }
    }
    Arrays.setAll(variance, j -> variance[j] / rows.length);
    return new Moments(rows, mean, variance);
  }

  /** Shape [classCount]. */
  static List<Moments> perClass(Examples examples) {
    return IntStream.range(0, examples.classCount())
        .mapToObj(
            label ->
                of(
                    IntStream.range(0, examples.size())
                        .filter(i -> examples.labels()[i] == label)
                        .mapToObj(i -> examples.rows()[i])
                        .toArray(double[][]::new),
                    examples.columns()))
        .toList();
  }

  int count() {
    return rows.length;
  }

  /** The rows less their mean, scaled so that their X'X is {@code share} times the covariance. */
  Stream<double[]> deviations(double share) {
    double factor = Math.sqrt(share / count());
    return Arrays.stream(rows).map(row -> Vectors.scaled(factor, Vectors.minus(row, mean)));
  }
}
