package org.affectstream.core.math;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;

/** Dense arithmetic on plain arrays of shape [rows][columns]. Sums run in index order. */
public final class Matrices {
  private Matrices() {}

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** Adds {@code factor * addend} to {@code sum}, in place. */
  public static void addScaled(double[] sum, double factor, double[] addend) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * addend[i];
    }
  }

  public static double[] scaled(double[] vector, double factor) {
    double[] scaled = new double[vector.length];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = factor * vector[i];
    }
    return scaled;
  }

  /** The index of the first entry of largest magnitude. */
  public static int peak(double[] vector) {
    int peak = 0;
    for (int i = 1; i < vector.length; i++) {
      if (Math.abs(vector[i]) > Math.abs(vector[peak])) {
        peak = i;
      }
    }
    return peak;
  }

  /** The mean of at least one row. */
  public static double[] mean(List<double[]> rows) {
    double[] sum = new double[rows.get(0).length];
    for (double[] row : rows) {
      addScaled(sum, 1, row);
    }
    return scaled(sum, 1.0 / rows.size());
  }

  public static double[] multiply(double[][] matrix, double[] vector) {
    double[] product = new double[matrix.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = dot(matrix[i], vector);
    }
    return product;
  }

  public static double[][] multiply(double[][] a, double[][] b) {
    return Arrays.stream(a).map(row -> mix(row, b)).toArray(double[][]::new);
  }

  /** The sum of the rows, each times its weight. */
  public static double[] mix(double[] weights, double[][] rows) {
    double[] sum = new double[rows[0].length];
    for (int k = 0; k < rows.length; k++) {
      addScaled(sum, weights[k], rows[k]);
    }
    return sum;
  }

  /** The dot product of every two rows, times a factor. */
  public static double[][] gram(double[][] rows, double factor) {
    double[][] gram = new double[rows.length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = i; j < rows.length; j++) {
        gram[i][j] = factor * dot(rows[i], rows[j]);
      }
    }
    return mirrorUpper(gram);
  }

  /**
   * What is left of the vector beside an orthonormal basis, at unit length; zeros if only rounding
   * error is left.
   */
  public static double[] orthonormal(double[] vector, List<double[]> basis) {
    double[] rest = vector.clone();
    for (double[] earlier : basis) {
      addScaled(rest, -dot(rest, earlier), earlier);
    }
    double square = dot(rest, rest);
    return scaled(rest, square > 1e-20 * dot(vector, vector) ? 1 / Math.sqrt(square) : 0);
  }

  /** For each row b, the x with A x = b. A is symmetric and positive definite. */
  public static double[][] solve(double[][] a, double[][] rows) {
    var solver = LinearSolverFactory_DDRM.chol(a.length);
    if (!solver.setA(new DMatrixRMaj(a))) {
      throw new IllegalStateException("a matrix of " + a.length + " rows is not positive definite");
    }
    double[][] solutions = new double[rows.length][a.length];
    for (int i = 0; i < rows.length; i++) {
      solver.solve(new DMatrixRMaj(rows[i]), DMatrixRMaj.wrap(a.length, 1, solutions[i]));
    }
    return solutions;
  }

  /** W S W' for a symmetric S: the covariance of signals that the rows of W have mixed. */
  public static double[][] congruence(double[][] w, double[][] symmetric) {
    double[][] result = new double[w.length][w.length];
    for (int i = 0; i < w.length; i++) {
      double[] half = multiply(symmetric, w[i]);
      for (int j = i; j < w.length; j++) {
        result[i][j] = dot(half, w[j]);
      }
    }
    return mirrorUpper(result);
  }

  /** Copies the upper triangle over the lower one, in place, and returns the matrix. */
  public static double[][] mirrorUpper(double[][] square) {
    for (int i = 0; i < square.length; i++) {
      for (int j = 0; j < i; j++) {
        square[i][j] = square[j][i];
      }
    }
    return square;
  }
}
