package org.affectstream.core.math;

/** The discrete wavelet transform with Daubechies' db2, as PyWavelets' mode "symmetric". */
public final class Wavelet {
  private static final double ROOT_3 = Math.sqrt(3);
  private static final double[] LOW_PASS =
      Matrices.scaled(
          new double[] {1 + ROOT_3, 3 + ROOT_3, 3 - ROOT_3, 1 - ROOT_3}, 1 / Math.sqrt(32));
  private static final double[] HIGH_PASS = {LOW_PASS[3], -LOW_PASS[2], LOW_PASS[1], -LOW_PASS[0]};

  private Wavelet() {}

  /**
   * Shape [levels + 1]: the sum of squared coefficients of each detail, finest first, and then of
   * the last approximation. The signal has at least 2 samples.
   */
  public static double[] energies(double[] signal, int levels) {
    double[] energies = new double[levels + 1];
    double[] approximation = signal;
    for (int level = 0; level < levels; level++) {
      double[] padded = padded(approximation);
      double[] detail = decimate(padded, HIGH_PASS);
      energies[level] = Matrices.dot(detail, detail);
      approximation = decimate(padded, LOW_PASS);
    }
    energies[levels] = Matrices.dot(approximation, approximation);
    return energies;
  }

  /** Mirrored by two samples at the start, and by two or three at the end to an even length. */
  private static double[] padded(double[] signal) {
    int n = signal.length;
    double[] padded = new double[n + 4 + n % 2];
    padded[0] = signal[1];
    padded[1] = signal[0];
    System.arraycopy(signal, 0, padded, 2, n);
    for (int i = 0; n + 2 + i < padded.length; i++) {
      padded[n + 2 + i] = signal[n - 1 - i];
    }
    return padded;
  }

  private static double[] decimate(double[] padded, double[] taps) {
    double[] coefficients = new double[padded.length / 2 - 1];
    for (int i = 0; i < coefficients.length; i++) {
      coefficients[i] =
          taps[0] * padded[2 * i]
              + taps[1] * padded[2 * i + 1]
              + taps[2] * padded[2 * i + 2]
              + taps[3] * padded[2 * i + 3];
    }
    return coefficients;
  }
}
