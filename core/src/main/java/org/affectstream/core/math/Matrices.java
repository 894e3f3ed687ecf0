package org.affectstream.core.math;

import java.util.List;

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
    double[][] product = new double[a.length][b[0].length];
    for (int i = 0; i < a.length; i++) {
      for (int k = 0; k < b.length; k++) {
        addScaled(product[i], a[i][k], b[k]);
      }
    }
    return product;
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
