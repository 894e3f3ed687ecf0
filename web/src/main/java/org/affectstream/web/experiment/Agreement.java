package org.affectstream.web.experiment;

import java.util.List;
import org.hipparchus.stat.correlation.SpearmansCorrelation;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.jspecify.annotations.Nullable;

/**
 * How one person's ratings of valence agree with the norms, all on the rating scale.
 *
 * @param spearman null with under three pairs, or when either side never varies
 * @param bias the mean of rating minus norm; null with under two pairs, as the limits are
 * @param low Bland and Altman's lower limit of agreement: the bias less 1.96 standard deviations
 */
record Agreement(
    List<Pair> pairs,
    @Nullable Double spearman,
    @Nullable Double bias,
    @Nullable Double low,
    @Nullable Double high) {
  private static final double Z_95 = 1.96;

  record Pair(String stimulus, double norm, double rating) {}

  static Agreement of(List<Pair> pairs) {
    if (pairs.size() < 2) {
      return new Agreement(pairs, null, null, null, null);
    }
    DescriptiveStatistics differences =
        new DescriptiveStatistics(
            pairs.stream().mapToDouble(pair -> pair.rating() - pair.norm()).toArray());
    double bias = differences.getMean();
    double reach = Z_95 * differences.getStandardDeviation();
    return new Agreement(pairs, spearman(pairs), bias, bias - reach, bias + reach);
  }

  private static @Nullable Double spearman(List<Pair> pairs) {
    double rho =
        new SpearmansCorrelation()
            .correlation(
                pairs.stream().mapToDouble(Pair::norm).toArray(),
                pairs.stream().mapToDouble(Pair::rating).toArray());
    return pairs.size() >= 3 && Double.isFinite(rho) ? Double.valueOf(rho) : null;
  }
}
