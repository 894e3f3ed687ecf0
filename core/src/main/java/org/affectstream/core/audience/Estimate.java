package org.affectstream.core.audience;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.hipparchus.distribution.continuous.TDistribution;
import org.jspecify.annotations.Nullable;

/**
 * A mean over people, with its 95 % confidence interval from Student's t.
 *
 * @param low null for one person, whose spread is unknown
 * @param high likewise
 */
public record Estimate(double mean, @Nullable Double low, @Nullable Double high, int people) {
  /** The share of tests that fire when there is nothing to find. */
  public static final double LEVEL = 0.05;

  private record Quantile(int people, int comparisons) {}

  /** A quantile takes a search to find, and a room asks for the same one every second. */
  private static final Map<Quantile, Double> QUANTILES = new ConcurrentHashMap<>();

  /**
   * @param values shape [people], at least one
   */
  public static Estimate of(double[] values) {
    return of(values, 1);
  }

  /** With an interval so wide that all of this many hold together 95 times in 100 (Bonferroni). */
  static Estimate of(double[] values, int comparisons) {
    double mean = mean(values);
    if (values.length < 2) {
      return new Estimate(mean, null, null, values.length);
    }
    double quantile =
        QUANTILES.computeIfAbsent(
            new Quantile(values.length, comparisons),
            key ->
                new TDistribution(key.people() - 1)
                    .inverseCumulativeProbability(1 - LEVEL / 2 / key.comparisons()));
    double reach = quantile * standardError(values);
    return new Estimate(mean, mean - reach, mean + reach, values.length);
  }

  /** The two-sided p of a t test against a mean of 0, for at least two people. */
  static double p(double[] values) {
    double mean = mean(values);
    double error = standardError(values);
    if (error == 0) {
      return mean == 0 ? 1 : 0;
    }
    return 2 * new TDistribution(values.length - 1).cumulativeProbability(-Math.abs(mean) / error);
  }

  /** Whether the whole interval lies on one side of 0. */
  public boolean excludesZero() {
    return low != null && high != null && (low > 0 || high < 0);
  }

  /** Such as "+0.21 (0.10 to 0.33)", with as many decimals as the measure deserves. */
  public String text(Measure measure) {
    int decimals = measure.equals(Measure.SYNCHRONY) ? 3 : Measure.POWERS.contains(measure) ? 1 : 2;
    String centre = rounded(mean, decimals);
    return (measure.isShare() || centre.startsWith("-") ? "" : "+")
        + centre
        + (low == null || high == null
            ? " (no interval)"
            : " (" + rounded(low, decimals) + " to " + rounded(high, decimals) + ")");
  }

  private static String rounded(double value, int decimals) {
    return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString();
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  private static double standardError(double[] values) {
    double mean = mean(values);
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    return Math.sqrt(squares / (values.length - 1) / values.length);
  }
}
