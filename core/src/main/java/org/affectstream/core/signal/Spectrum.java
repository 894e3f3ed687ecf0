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
    return covariance(this, binFrom(lowHz), binFrom(highHz));
  }

  /**
   * With another channel of the same window, in µV², over the bins from {@code from} up to {@code
   * to}.
   */
  double covariance(Spectrum other, int from, int to) {
    double[] otherRe = other.re;
    double[] otherIm = other.im;
    // Two sums, since each addition must wait for the one before.
    double even = 0;
    double odd = 0;
    int k = from;
    for (; k + 1 < to; k += 2) {
      even += re[k] * otherRe[k] + im[k] * otherIm[k];
      odd += re[k + 1] * otherRe[k + 1] + im[k + 1] * otherIm[k + 1];
    }
    return even + odd + (k < to ? re[k] * otherRe[k] + im[k] * otherIm[k] : 0);
  }

  /** The first bin at or above the frequency; the number of bins when there is none. */
  public int binFrom(double hz) {
    return (int) Math.min(re.length, Math.ceil(hz / binHz - 1e-9));
  }
}
