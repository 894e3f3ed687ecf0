package org.affectstream.core.signal;

/** Finds what makes a channel unusable. */
final class Faults {
  /** A file's limits are often its own extremes, touched once, so only a run counts as railed. */
  private static final double RAILED_SECONDS = 0.02;

  private static final int RAILED_SAMPLES = 4;
  private static final double FLAT_SECONDS = 0.5;

  /** Peak to peak; below any amplifier's own noise. */
  private static final double FLAT_MICROVOLTS = 0.01;

  /** A kilovolt. Beyond it a number is no measurement, and its powers could overflow. */
  private static final double ABSURD_MICROVOLTS = 1e9;

  private Faults() {}

  /** The worst fault of the samples, or GOOD. */
  static Quality of(double[] microvolts, Channel channel, double rate, boolean leadOff) {
    double limitA = channel.microvolts(channel.minimum());
    double limitB = channel.microvolts(channel.maximum());
    double low = Math.min(limitA, limitB);
    double high = Math.max(limitA, limitB);
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    int longestRun = 1;
    int longestAtLimit = 0;
    int run = 0;
    double previous = Double.NaN;
    for (double value : microvolts) {
      if (!(Math.abs(value) <= ABSURD_MICROVOLTS)) {
        return Quality.NON_FINITE;
      }
      if (value == previous) {
        longestRun = Math.max(longestRun, ++run);
        if (value <= low || value >= high) {
          longestAtLimit = Math.max(longestAtLimit, run);
        }
      } else {
        run = 1;
        previous = value;
        if (value < least) {
          least = value;
        }
        if (value > most) {
          most = value;
        }
      }
    }
    if (leadOff) {
      return Quality.LEAD_OFF;
    }
    if (longestAtLimit >= Math.max(RAILED_SAMPLES, RAILED_SECONDS * rate)) {
      return Quality.RAILED;
    }
    boolean stuck = longestRun >= Math.max(RAILED_SAMPLES, FLAT_SECONDS * rate);
    return stuck || most - least < FLAT_MICROVOLTS ? Quality.FLAT : Quality.GOOD;
  }
}
