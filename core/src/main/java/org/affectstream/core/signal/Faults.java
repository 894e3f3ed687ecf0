package org.affectstream.core.signal;

import java.util.Arrays;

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
    Quality stuck = worstRun(microvolts, channel, rate);
    return stuck == Quality.GOOD && !moves(microvolts) ? Quality.FLAT : stuck;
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

  /**
   * A run long enough to matter holds two neighbours of a coarse grid, so only those are compared.
   */
  private static Quality worstRun(double[] microvolts, Channel channel, double rate) {
    double railedRun = Math.max(RAILED_SAMPLES, RAILED_SECONDS * rate);
    int step = (int) railedRun / 2;
    Quality worst = Quality.GOOD;
    int end = 0;
    for (int i = step; i < microvolts.length; i += step) {
      double value = microvolts[i];
      if (value != microvolts[i - step] || i < end) {
        continue;
      }
      int start = i;
      while (start > 0 && microvolts[start - 1] == value) {
        start--;
      }
      end = i;
      while (end < microvolts.length && microvolts[end] == value) {
        end++;
      }
      if (end - start >= railedRun && isAtLimit(value, channel)) {
        return Quality.RAILED;
      }
      if (end - start >= Math.max(RAILED_SAMPLES, FLAT_SECONDS * rate)) {
        worst = Quality.FLAT;
      }
    }
    return worst;
  }

  private static boolean isAtLimit(double microvolts, Channel channel) {
    double limitA = channel.microvolts(channel.minimum());
    double limitB = channel.microvolts(channel.maximum());
    return microvolts <= Math.min(limitA, limitB) || microvolts >= Math.max(limitA, limitB);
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
