package org.affectstream.core.evaluation;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.hipparchus.distribution.continuous.TDistribution;

/**
 * A 95 % confidence interval of the balanced accuracy, or of a correlation.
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
    boolean meanOverFolds = Tally.everyFoldHoldsEveryClass(tallies);
    Interval interval =
        jackknife(
            tallies,
            Tally::row,
            rest -> Tally.balancedAccuracy(rest, meanOverFolds),
            design,
            acrossPeople);
    if (interval.low == interval.high && (interval.low == 0 || interval.low == 1)) {
      // No spread is not certainty: this is the exact binomial bound for so many units.
      double bound = StrictMath.pow(TAIL, 1.0 / interval.units);
      return interval.low == 1
          ? new Interval(bound, 1, interval.over, interval.units)
          : new Interval(0, 1 - bound, interval.over, interval.units);
    }
    return interval.within(0);
  }

  static <T> Interval ofCorrelation(
      List<T> rows,
      ToIntFunction<T> rowOf,
      ToDoubleFunction<List<T>> correlation,
      Design design,
      boolean acrossPeople) {
    return jackknife(rows, rowOf, correlation, design, acrossPeople).within(-1);
  }

  /** Endless with fewer than two units. */
  private static <T> Interval jackknife(
      List<T> items,
      ToIntFunction<T> rowOf,
      ToDoubleFunction<List<T>> score,
      Design design,
      boolean acrossPeople) {
    int[] rows = items.stream().mapToInt(rowOf).toArray();
    boolean overPeople =
        Design.count(rows, design.participantOf()) >= (acrossPeople ? 2 : ENOUGH_PEOPLE);
    int[] unitOf = overPeople ? design.participantOf() : design.clusterOf();
    String over = overPeople ? "participants" : "trials";
    int units = Design.count(rows, unitOf);
    if (units < 2) {
      return new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, over, units);
    }
    double[] without =
        Arrays.stream(rows)
            .map(row -> unitOf[row])
            .distinct()
            .mapToObj(
                unit ->
                    items.stream().filter(item -> unitOf[rowOf.applyAsInt(item)] != unit).toList())
            .mapToDouble(score)
            .toArray();
    double mean = Arrays.stream(without).average().orElseThrow();
    double squares = Arrays.stream(without).map(each -> (each - mean) * (each - mean)).sum();
    double error = Math.sqrt(squares * (units - 1) / units);
    double reach = new TDistribution(units - 1).inverseCumulativeProbability(1 - TAIL) * error;
    double whole = score.applyAsDouble(items);
    return new Interval(whole - reach, whole + reach, over, units);
  }

  private Interval within(double least) {
    return new Interval(Math.max(least, low), Math.min(1, high), over, units);
  }
}
