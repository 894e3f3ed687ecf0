package org.affectstream.core.signal;

import java.util.Arrays;

/** Finds what makes a channel unusable. */
final class Faults {
  /** A file's limits are often its own extremes, touched once, so only a run counts as railed. */
  private static final double RAILED_SECONDS = 0.02;

  private static final int SHORTEST_RUN = 4;
  private static final double FLAT_SECONDS = 0.5;

  /** Peak to peak; below any amplifier's own noise. */
  private static final double FLAT_MICROVOLTS = 0.01;

  /** A kilovolt. Beyond it a number is no measurement, and its powers could overflow. */
  private static final double ABSURD_MICROVOLTS = 1e9;

  private Faults() {}

  /** The worst fault of the samples, or GOOD. */
  static Quality of(
      double[] microvolts, Channel channel, double rate, boolean leadOff, boolean fromCounts) {
    // At any real amplifier's scale, no count can be absurd.
    boolean bounded =
        fromCounts
            && 0x1p31 * Math.abs(channel.scale()) + Math.abs(channel.offset()) < ABSURD_MICROVOLTS;
    if (!bounded && !isMeasurement(microvolts)) {
      return Quality.NON_FINITE;
    }
    if (leadOff) {
      return Quality.LEAD_OFF;
    }
    if (isRailed(microvolts, channel, samples(RAILED_SECONDS, rate))) {
      return Quality.RAILED;
    }
    boolean flat = !moves(microvolts) || standsStill(microvolts, samples(FLAT_SECONDS, rate));
    return flat ? Quality.FLAT : Quality.GOOD;
  }

  /**
   * The sum of magnitudes is quick to take, and bounds each of them; NaN fails every comparison.
   */
  private static boolean isMeasurement(double[] microvolts) {
    double even = Math.abs(microvolts[microvolts.length - 1]);
    double odd = 0;
    for (int i = 1; i < microvolts.length; i += 2) {
      even += Math.abs(microvolts[i - 1]);
      odd += Math.abs(microvolts[i]);
    }
    return even + odd <= ABSURD_MICROVOLTS
        || Arrays.stream(microvolts).allMatch(value -> Math.abs(value) <= ABSURD_MICROVOLTS);
  }

  private static int samples(double seconds, double rate) {
    return Math.max(SHORTEST_RUN, (int) Math.ceil(seconds * rate));
  }

  /** A run of that length holds a point of a grid as coarse, so only those are looked at. */
  private static boolean isRailed(double[] microvolts, Channel channel, int run) {
    double limitA = channel.microvolts(channel.minimum());
    double limitB = channel.microvolts(channel.maximum());
    double low = Math.min(limitA, limitB);
    double high = Math.max(limitA, limitB);
    for (int i = run - 1; i < microvolts.length; i += run) {
      if ((microvolts[i] <= low || microvolts[i] >= high) && isInRun(microvolts, i, run)) {
        return true;
      }
    }
    return false;
  }

  private static boolean standsStill(double[] microvolts, int run) {
    for (int i = run - 1; i < microvolts.length; i += run) {
      if (isInRun(microvolts, i, run)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the sample is one of at least that many equal ones in a row. */
  private static boolean isInRun(double[] microvolts, int sample, int run) {
    double value = microvolts[sample];
    int start = sample;
    while (start > 0 && microvolts[start - 1] == value) {
      start--;
    }
    int end = sample + 1;
    while (end < microvolts.length && microvolts[end] == value) {
      end++;
    }
    return end - start >= run;
  }

  private static boolean moves(double[] microvolts) {
    double least = microvolts[0];
    double most = microvolts[0];
    for (int i = 1; i < microvolts.length && most - least < FLAT_MICROVOLTS; i++) {
      least = Math.min(least, microvolts[i]);
      most = Math.max(most, microvolts[i]);
    }
    return most - least >= FLAT_MICROVOLTS;
  }
}
