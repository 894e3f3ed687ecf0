package org.affectstream.core.model;

import org.jspecify.annotations.Nullable;

/**
 * The exponential mean of one session's results so far, in signal time. It is divided by its own
 * weight, so the first mean is the first result, and a window without a result adds nothing.
 *
 * @param seconds where the newest window starts, from the session's first sample
 * @param weight the sum of the windows' weights, the newest counting 1
 * @param values shape [classes]
 */
public record RunningMean(double seconds, double weight, double[] values) {
  /** After a gap of this many time constants, 5 % of the weight would be left. */
  public static final int TIME_CONSTANTS_REMEMBERED = 3;

  /**
   * The mean with one more window. It starts afresh after a long gap, and when time goes back, as
   * when a session's id is used again.
   *
   * @param before null for a session's first result
   * @param timeConstant in seconds, above 0
   * @param hopSeconds from one window's start to the next one's
   */
  public static RunningMean following(
      @Nullable RunningMean before,
      double seconds,
      double[] values,
      double timeConstant,
      double hopSeconds) {
    if (before == null
        || seconds <= before.seconds
        || seconds - before.seconds > hopSeconds + TIME_CONSTANTS_REMEMBERED * timeConstant) {
      return new RunningMean(seconds, 1, values);
    }
    double weight = 1 + before.weight * StrictMath.exp((before.seconds - seconds) / timeConstant);
    double[] means = new double[values.length];
    for (int k = 0; k < means.length; k++) {
      means[k] = before.values[k] + (values[k] - before.values[k]) / weight;
    }
    return new RunningMean(seconds, weight, means);
  }
}
