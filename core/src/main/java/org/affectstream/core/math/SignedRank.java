package org.affectstream.core.math;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;

/**
 * Wilcoxon's two-sided signed-rank test of whether values are centred on zero.
 *
 * @param count the values that were ranked; zeros are left out
 * @param statistic the smaller of the positive and the negative rank sum
 */
public record SignedRank(int count, double statistic, double p) {
  /*
   * As SciPy's wilcoxon: the exact distribution for up to 50 values without ties, else the normal
   * one with the variance corrected for ties and no continuity correction. Hipparchus has the test,
   * but is exact only to 30 values, by trying every assignment of signs.
   */

  private static final int EXACT_UP_TO = 50;

  public static SignedRank of(double[] values) {
    double[] sizes = Arrays.stream(values).filter(v -> v != 0).map(Math::abs).sorted().toArray();
    double[] positives = Arrays.stream(values).filter(v -> v > 0).sorted().toArray();
    int n = sizes.length;
    double positiveSum = 0;
    double ties = 0;
    for (int from = 0, to = 0, next = 0; from < n; from = to) {
      while (to < n && sizes[to] == sizes[from]) {
        to++;
      }
      for (; next < positives.length && positives[next] == sizes[from]; next++) {
        positiveSum += (from + 1 + to) / 2.0;
      }
      double tied = to - from;
      ties += tied * tied * tied - tied;
    }
    double statistic = Math.min(positiveSum, n * (n + 1.0) / 2 - positiveSum);
    double p =
        n <= EXACT_UP_TO && ties == 0 ? exactP(n, (int) statistic) : normalP(n, statistic, ties);
    return new SignedRank(n, statistic, Math.min(1, p));
  }

  /** The fewest values that can give a p below the threshold, by all having the same sign. */
  public static int countNeeded(double threshold) {
    int count = 1;
    while (of(IntStream.rangeClosed(1, count).asDoubleStream().toArray()).p() >= threshold) {
      count++;
    }
    return count;
  }

  private static double exactP(int n, int statistic) {
    long[] subsetsWithSum = new long[statistic + 1];
    subsetsWithSum[0] = 1;
    for (int rank = 1; rank <= n; rank++) {
      for (int sum = statistic; sum >= rank; sum--) {
        subsetsWithSum[sum] += subsetsWithSum[sum - rank];
      }
    }
    return 2.0 * Arrays.stream(subsetsWithSum).sum() / (1L << n);
  }

  private static double normalP(double n, double statistic, double ties) {
    double variance = n * (n + 1) * (2 * n + 1) / 24 - ties / 48;
    return Erf.erfc((n * (n + 1) / 4 - statistic) / Math.sqrt(2 * variance));
  }
}
