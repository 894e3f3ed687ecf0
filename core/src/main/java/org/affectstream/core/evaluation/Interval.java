package org.affectstream.core.evaluation;

import java.util.Arrays;
import java.util.List;
import org.hipparchus.distribution.continuous.TDistribution;

/**
 * A 95 % confidence interval of the balanced accuracy.
 *
 * <p>Windows of one trial or person are not independent, so the standard error is the jackknife's,
 * leaving out one whole unit at a time, with Student's t. For a mean over participants that is
 * exactly the usual t interval, and with few units it holds its level better than a bootstrap.
 *
 * @param over the units: "participants" or "trials"
 * @param units how many there are
 */
public record Interval(double low, double high, String over, int units) {
  private static final double TAIL = 0.025;

  /** With fewer people, a within-person score is better described by its trials. */
  private static final int ENOUGH_PEOPLE = 5;

  /**
   * @param acrossPeople whether the score is to stand for people who were not in training
   */
  static Interval of(List<Tally> tallies, Design design, boolean acrossPeople) {
    int[] rows = tallies.stream().mapToInt(Tally::row).toArray();
    boolean overPeople =
        Design.count(rows, design.participantOf()) >= (acrossPeople ? 2 : ENOUGH_PEOPLE);
    int[] unitOf = overPeople ? design.participantOf() : design.clusterOf();
    String over = overPeople ? "participants" : "trials";
    int units = Design.count(rows, unitOf);
    if (units < 2) {
      return new Interval(0, 1, over, units);
    }
    double score = Tally.balancedAccuracy(tallies);
    double error = standardError(tallies, unitOf);
    if (error == 0 && (score == 0 || score == 1)) {
      // No spread is not certainty: this is the exact binomial bound for so many units.
      double bound = StrictMath.pow(TAIL, 1.0 / units);
      return score == 1
          ? new Interval(bound, 1, over, units)
          : new Interval(0, 1 - bound, over, units);
    }
    double reach = new TDistribution(units - 1).inverseCumulativeProbability(1 - TAIL) * error;
    return new Interval(Math.max(0, score - reach), Math.min(1, score + reach), over, units);
  }

  private static double standardError(List<Tally> tallies, int[] unitOf) {
    boolean meanOverFolds = Tally.everyFoldHoldsEveryClass(tallies);
    double[] without =
        tallies.stream()
            .map(tally -> unitOf[tally.row()])
            .distinct()
            .map(unit -> tallies.stream().filter(tally -> unitOf[tally.row()] != unit).toList())
            .mapToDouble(rest -> Tally.balancedAccuracy(rest, meanOverFolds))
            .toArray();
    double mean = Arrays.stream(without).average().orElseThrow();
    double squares = Arrays.stream(without).map(score -> (score - mean) * (score - mean)).sum();
    return Math.sqrt(squares * (without.length - 1) / without.length);
  }
}
