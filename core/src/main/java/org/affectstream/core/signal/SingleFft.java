package org.affectstream.core.signal;

/** The Fourier transform of one real signal, of any length. Safe to share between threads. */
final class SingleFft {
  /*
   * A length with small prime factors is written as a near-square matrix, and transformed down the
   * columns and then along the rows (Bailey's four-step method). Any other length is Bluestein's
   * convolution with a chirp, made of two such transforms whose size is a power of two.
   */

  private final int length;
  private final int size;
  private final int rows;
  private final Roots roots;

  /** Shape [2][length]: exp(-πi n² / length). Empty if the length needs no convolution. */
  private final double[][] chirp;

  /** Shape [2][size]: the transform of the chirp's conjugate, divided by the size. */
  private final double[][] kernel;

  SingleFft(int length) {
    this.length = length;
    boolean direct = ColumnFft.suits(length);
    size = direct ? length : Integer.highestOneBit(4 * length - 3);
    int side = (int) Math.sqrt(size);
    while (size % side != 0) {
      side--;
    }
    rows = side;
    roots = Roots.of(size);
    chirp = new double[2][direct ? 0 : length];
    kernel = new double[2][direct ? 0 : size];
    if (!direct) {
      fillChirp();
    }
  }

  /** Fills arrays of shape [bins] with the lowest bins, unscaled. */
  void transform(double[] samples, double[] binsRe, double[] binsIm) {
    double[] re = new double[size];
    double[] im = new double[size];
    System.arraycopy(samples, 0, re, 0, length);
    if (size == length) {
      transformInPlace(re, im);
    } else {
      multiply(re, im, chirp);
      transformInPlace(re, im);
      multiply(re, im, kernel);
      transformInPlace(im, re); // With the parts swapped, it is the inverse transform.
      multiply(re, im, chirp);
    }
    System.arraycopy(re, 0, binsRe, 0, binsRe.length);
    System.arraycopy(im, 0, binsIm, 0, binsIm.length);
  }

  private void fillChirp() {
    for (int n = 0; n < length; n++) {
      double angle = Math.PI * (double) ((long) n * n % (2L * length)) / length;
      chirp[0][n] = StrictMath.cos(angle);
      chirp[1][n] = -StrictMath.sin(angle);
      for (int place : new int[] {n, (size - n) % size}) {
        kernel[0][place] = chirp[0][n] / size;
        kernel[1][place] = -chirp[1][n] / size;
      }
    }
    transformInPlace(kernel[0], kernel[1]);
  }

  private void transformInPlace(double[] re, double[] im) {
    int columns = size / rows;
    ColumnFft first = new ColumnFft(rows, columns, roots);
    for (int row = 0; row < rows; row++) {
      System.arraycopy(re, row * columns, first.re[row], 0, columns);
      System.arraycopy(im, row * columns, first.im[row], 0, columns);
    }
    first.transform();
    ColumnFft second = new ColumnFft(columns, rows, roots);
    for (int row = 0; row < rows; row++) {
      double[] x = first.re[first.rowOf(row)];
      double[] y = first.im[first.rowOf(row)];
      for (int column = 0; column < columns; column++) {
        double c = roots.cos()[row * column];
        double s = roots.sin()[row * column];
        second.re[column][row] = x[column] * c - y[column] * s;
        second.im[column][row] = x[column] * s + y[column] * c;
      }
    }
    second.transform();
    for (int column = 0; column < columns; column++) {
      System.arraycopy(second.re[second.rowOf(column)], 0, re, column * rows, rows);
      System.arraycopy(second.im[second.rowOf(column)], 0, im, column * rows, rows);
    }
  }

  private static void multiply(double[] re, double[] im, double[][] by) {
    double[] c = by[0];
    double[] s = by[1];
    for (int i = 0; i < c.length; i++) {
      double x = re[i];
      double y = im[i];
      re[i] = x * c[i] - y * s[i];
      im[i] = x * s[i] + y * c[i];
    }
  }
}
