package org.affectstream.core.signal;

/**
 * One channel's spectrum over one window: detrended, free of mains hum, and tapered. It is
 * one-sided and scaled so that {@code re[k]² + im[k]²} is the power of bin k in µV². For two
 * channels, {@code reA[k] * reB[k] + imA[k] * imB[k]} is that bin's share of their covariance.
 *
 * @param re shape [bins up to 80 Hz, or to half the rate], µV
 * @param im likewise
 * @param binHz the distance between bins; bin k lies at k times this
 * @param humPower the power that was removed at the mains frequency, µV²
 */
public record Spectrum(double[] re, double[] im, double binHz, double humPower) {
  /** The power in µV² from {@code lowHz} up to, but without, {@code highHz}. */
  public double power(double lowHz, double highHz) {
    double sum = 0;
    for (int k = binFrom(lowHz), end = binFrom(highHz); k < end; k++) {
      sum += re[k] * re[k] + im[k] * im[k];
    }
    return sum;
  }

  /** The first bin at or above the frequency; the number of bins when there is none. */
  public int binFrom(double hz) {
    return (int) Math.min(re.length, Math.ceil(hz / binHz - 1e-9));
  }
}
