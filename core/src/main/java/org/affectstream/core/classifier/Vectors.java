package org.affectstream.core.classifier;

import java.util.Arrays;

/** Arithmetic on plain arrays, in an order that is the same on every machine. */
final class Vectors {
  private Vectors() {}

  /** Four running sums, so that the processor need not wait for each addition to finish. */
  static double dot(double[] a, double[] b) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i + 3 < a.length; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** {@code target += factor * values}, over the length of {@code target}. */
  static void addScaled(double[] target, double factor, double[] values) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * values[i];
    }
  }

  /** Adds {@code factors[r] * rows[r]} to the target, for each of the factors. */
  static void addCombination(double[] target, double[] factors, double[][] rows) {
    int r = 0;
    for (; r + 3 < factors.length; r += 4) {
      addFour(
          target,
          factors[r],
          rows[r],
          factors[r + 1],
          rows[r + 1],
          factors[r + 2],
          rows[r + 2],
          factors[r + 3],
          rows[r + 3]);
    }
    for (; r < factors.length; r++) {
      addScaled(target, factors[r], rows[r]);
    }
  }

  static double squaredDistance(double[] a, double[] b) {
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i + 1 < a.length; i += 2) {
      even += (a[i] - b[i]) * (a[i] - b[i]);
      odd += (a[i + 1] - b[i + 1]) * (a[i + 1] - b[i + 1]);
    }
    return even + odd + (i < a.length ? (a[i] - b[i]) * (a[i] - b[i]) : 0);
  }

  static double[] scaled(double factor, double[] values) {
    double[] result = new double[values.length];
    addScaled(result, factor, values);
    return result;
  }

  static double[] minus(double[] a, double[] b) {
    double[] result = a.clone();
    addScaled(result, -1, b);
    return result;
  }

  static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  /** Shape [rows]: each row's product with the vector, plus its offset. */
  static double[] affine(double[][] rows, double[] vector, double[] offsets) {
    double[] result = new double[rows.length];
    for (int r = 0; r < rows.length; r++) {
      result[r] = dot(rows[r], vector) + offsets[r];
    }
    return result;
  }

  /**
   * The lower triangle of X'X, as rows that grow by one. Four rows of X go in at a time, in a loop
   * that the compiler vectorises and that touches the result a quarter as often.
   */
  static double[][] gram(double[][] rows, int columns) {
    double[][] gram = new double[columns][];
    Arrays.setAll(gram, j -> new double[j + 1]);
    double[] zeros = new double[columns];
    for (int r = 0; r < rows.length; r += 4) {
      double[] a = rows[r];
      double[] b = r + 1 < rows.length ? rows[r + 1] : zeros;
      double[] c = r + 2 < rows.length ? rows[r + 2] : zeros;
      double[] d = r + 3 < rows.length ? rows[r + 3] : zeros;
      for (int j = 0; j < columns; j++) {
        addFour(gram[j], a[j], a, b[j], b, c[j], c, d[j], d);
      }
    }
    return gram;
  }

  private static void addFour(
      double[] target,
      double fa,
      double[] a,
      double fb,
      double[] b,
      double fc,
      double[] c,
      double fd,
      double[] d) {
    for (int i = 0; i < target.length; i++) {
      target[i] += (fa * a[i] + fb * b[i]) + (fc * c[i] + fd * d[i]);
    }
  }
}
