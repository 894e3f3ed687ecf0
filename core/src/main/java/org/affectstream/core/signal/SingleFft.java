package org.affectstream.core.signal;

/** The Fourier transform of one real signal, of any length. Safe to share between threads. */
final class SingleFft {
  /*
   * A length with small prime factors is transformed as it is. Any other is Bluestein's convolution
   * with a chirp, made of two transforms whose size is a power of two.
   */

  private final int length;
  private final int size;
  private final Roots roots;

  /** Shape [2][length]: exp(-πi n² / length). Empty if the length needs no convolution. */
  private final double[][] chirp;

  /** Shape [2][size]: the transform of the chirp's conjugate, divided by the size. */
  private final double[][] kernel;

  SingleFft(int length) {
    this.length = length;
    boolean direct = ColumnFft.suits(length);
    size = direct ? length : Integer.highestOneBit(4 * length - 3);
    roots = Roots.of(size);
    chirp = new double[2][direct ? 0 : length];
    kernel = new double[2][direct ? 0 : size];
    if (!direct) {
      fillChirp();
    }
  }

  /** What a thread needs to {@link #transform}. It can be large, so none is kept here. */
  ComplexFft newWorkspace() {
    return new ComplexFft(roots);
  }

  /** Fills arrays of shape [bins] with the lowest bins, unscaled. */
  void transform(double[] samples, ComplexFft workspace, double[] binsRe, double[] binsIm) {
    double[] re = new double[size];
    double[] im = new double[size];
    System.arraycopy(samples, 0, re, 0, length);
    if (size == length) {
      workspace.transform(re, im);
    } else {
      multiply(re, im, chirp);
      workspace.transform(re, im);
      multiply(re, im, kernel);
      workspace.transform(im, re); // With the parts swapped, it is the inverse transform.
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
    newWorkspace().transform(kernel[0], kernel[1]);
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
