package org.affectstream.core.classifier;

import java.util.Arrays;
import org.hipparchus.stat.ranking.NaturalRanking;

/**
 * How far apart two rows are, as SciPy defines it. Each row is {@linkplain #prepare prepared} once,
 * so that a comparison is a single loop.
 */
public enum Distance implements Choice {
  EUCLIDEAN,
  CITY_BLOCK,
  CHEBYSHEV,
  MINKOWSKI,
  /** Euclidean, between rows whitened by the training covariance. */
  MAHALANOBIS,
  COSINE,
  CORRELATION,
  SPEARMAN;

  double[] prepare(double[] row) {
    return switch (this) {
      case COSINE -> unit(row);
      case CORRELATION -> unit(centred(row));
      case SPEARMAN -> unit(centred(new NaturalRanking().rank(row)));
      default -> row;
    };
  }

  /** Between prepared rows; {@code power} is Minkowski's. */
  double between(double[] a, double[] b, double power) {
    return switch (this) {
      case EUCLIDEAN, MAHALANOBIS -> Math.sqrt(Vectors.squaredDistance(a, b));
      case CITY_BLOCK -> cityBlock(a, b);
      case CHEBYSHEV -> chebyshev(a, b);
      case MINKOWSKI -> minkowski(a, b, power);
      case COSINE, CORRELATION, SPEARMAN -> Math.max(0, 1 - Vectors.dot(a, b));
    };
  }

  private static double cityBlock(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += Math.abs(a[j] - b[j]);
    }
    return sum;
  }

  private static double chebyshev(double[] a, double[] b) {
    double largest = 0;
    for (int j = 0; j < a.length; j++) {
      largest = Math.max(largest, Math.abs(a[j] - b[j]));
    }
    return largest;
  }

  private static double minkowski(double[] a, double[] b, double power) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += raised(Math.abs(a[j] - b[j]), power);
    }
    return StrictMath.pow(sum, 1 / power);
  }

  /** The powers that a search tries avoid the slow general function. */
  private static double raised(double value, double power) {
    if (power == 0.5) {
      return Math.sqrt(value);
    }
    if (power == 1.5) {
      return value * Math.sqrt(value);
    }
    return power == 3 ? value * value * value : StrictMath.pow(value, power);
  }

  private static double[] centred(double[] row) {
    double mean = Vectors.sum(row) / row.length;
    return Arrays.stream(row).map(value -> value - mean).toArray();
  }

  /** A row of zeros has no direction, and stays as it is: at distance 1 from everything. */
  private static double[] unit(double[] row) {
    double length = Math.sqrt(Vectors.dot(row, row));
    return length > 0 ? Vectors.scaled(1 / length, row) : row;
  }
}
