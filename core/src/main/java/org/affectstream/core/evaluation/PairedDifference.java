package org.affectstream.core.evaluation;

import java.util.Map;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.jspecify.annotations.Nullable;

/**
 * One method's score less another's, person by person: the mean, with Student's 95 % interval.
 *
 * @param people how many both methods scored
 */
public record PairedDifference(double mean, double low, double high, int people) {
  /** From each participant's scores. Null unless two people have both. */
  static @Nullable PairedDifference of(Map<String, Double> scores, Map<String, Double> others) {
    DescriptiveStatistics differences = new DescriptiveStatistics();
    scores.forEach(
        (participant, score) -> {
          Double other = others.get(participant);
          if (other != null) {
            differences.addValue(score - other);
          }
        });
    int people = (int) differences.getN();
    if (people < 2) {
      return null;
    }
    double mean = differences.getMean();
    double reach =
        new TDistribution(people - 1).inverseCumulativeProbability(0.975)
            * differences.getStandardDeviation()
            / Math.sqrt(people);
    return new PairedDifference(mean, mean - reach, mean + reach, people);
  }
}
