package org.affectstream.core.evaluation;

import java.util.Arrays;
import java.util.List;
import org.affectstream.core.model.Tempering;

/** Finds the slope of a {@link Tempering} from held-out scores. */
final class TemperingFit {
  /*
   * The slope with the least log loss would be too steep for new data in two ways, since windows
   * are many but people and trials are few.
   *
   * A classifier that made no mistake would get an endless slope. So, as in Platt 1999, a class of
   * n trials is taken to be right only (n + 1) / (n + 2) of the time.
   *
   * A classifier that knows nothing is lucky half of the time. So the slope is multiplied by
   * 1 - 1/t², or by 0 if that is negative, where t is the t statistic of the units' gain over
   * guessing. That is the empirical Bayes estimate under a prior about 0: it costs a clear effect
   * next to nothing, and removes one that is within its standard error.
   *
   * The loss is convex in the slope, so Newton's method within a shrinking bracket finds it.
   */
  private static final int MOST_STEPS = 60;
  private static final double TOLERANCE = 1e-9;

  /**
   * One held-out row.
   *
   * @param unit the person or trial; units are taken to be independent
   * @param logLags shape [windows][classes], from {@link Tempering#logLags}
   */
  record Row(int label, int trial, int unit, double[][] logLags) {}

  private final List<Row> rows;

  /** Shape [classes]: the weight of one window, so that the classes count equally. */
  private final double[] weights;

  /** Shape [true class][classes]. */
  private final double[][] targets;

  private TemperingFit(List<Row> rows) {
    int classes = rows.get(0).logLags()[0].length;
    this.rows = rows;
    weights = new double[classes];
    targets = new double[classes][classes];
    for (List<Row> ofClass : Tally.by(rows, Row::label)) {
      int label = ofClass.get(0).label();
      long trials = ofClass.stream().mapToInt(Row::trial).distinct().count();
      double doubt = 1.0 / (trials + 2);
      weights[label] = 1.0 / ofClass.stream().mapToInt(row -> row.logLags().length).sum();
      Arrays.fill(targets[label], doubt / (classes - 1));
      targets[label][label] = 1 - doubt;
    }
  }

  /** From rows of at least two classes, each row with a window. */
  static double slope(List<Row> rows) {
    TemperingFit fit = new TemperingFit(rows);
    double credit = credit(fit.gainsByUnit());
    return Math.max(Tempering.LEAST_SLOPE, credit == 0 ? 0 : credit * fit.slopeOfLeastLoss());
  }

  /**
   * One held-out row of a target of numbers. Both of its numbers are distances from the training
   * mean.
   *
   * @param estimates shape [windows]
   */
  record NumberRow(int unit, double truth, double[] estimates) {}

  /**
   * The least-squares slope of the truth on the estimates, under the same credit, and at most 1.
   */
  static double shrinkage(List<NumberRow> rows) {
    double[] gains =
        Tally.by(rows, NumberRow::unit).stream()
            .mapToDouble(
                unit ->
                    unit.stream()
                        .mapToDouble(row -> row.truth() * Arrays.stream(row.estimates()).sum())
                        .sum())
            .toArray();
    double squares =
        rows.stream()
            .flatMapToDouble(row -> Arrays.stream(row.estimates()))
            .map(each -> each * each)
            .sum();
    double credit = credit(gains);
    double slope = credit == 0 ? 0 : credit * Arrays.stream(gains).sum() / squares;
    return Math.max(Tempering.LEAST_SLOPE, Math.min(1, slope));
  }

  private double slopeOfLeastLoss() {
    double low = 0;
    double high = Tempering.MOST_SLOPE;
    double slope = 0;
    for (int step = 0; step < MOST_STEPS; step++) {
      Derivatives at = derivatives(slope);
      if (at.first() > 0) {
        high = slope;
      } else {
        low = slope;
      }
      double next = slope - at.first() / at.second();
      if (Math.abs(next - slope) < TOLERANCE || high - low < TOLERANCE) {
        break;
      }
      slope = next > low && next < high ? next : (low + high) / 2;
    }
    return slope;
  }

  private record Derivatives(double first, double second) {}

  /** Of the log loss, by the slope. */
  private Derivatives derivatives(double slope) {
    double first = 0;
    double second = 0;
    for (Row row : rows) {
      for (double[] lags : row.logLags()) {
        double[] probabilities = Tempering.probabilities(lags, slope);
        double targeted = 0;
        double mean = 0;
        double meanSquare = 0;
        for (int k = 0; k < lags.length; k++) {
          targeted += targets[row.label()][k] * lags[k];
          mean += probabilities[k] * lags[k];
          meanSquare += probabilities[k] * lags[k] * lags[k];
        }
        first += weights[row.label()] * (targeted - mean);
        second += weights[row.label()] * (meanSquare - mean * mean);
      }
    }
    return new Derivatives(first, second);
  }

  private double[] gainsByUnit() {
    return Tally.by(rows, Row::unit).stream()
        .mapToDouble(unit -> unit.stream().mapToDouble(this::gain).sum())
        .toArray();
  }

  /** From 0 to 1: how much of the slope the units' gains support. */
  private static double credit(double[] gains) {
    double mean = Arrays.stream(gains).average().orElseThrow();
    if (!(mean > 0) || gains.length < 2) {
      return 0;
    }
    double squares = Arrays.stream(gains).map(gain -> (gain - mean) * (gain - mean)).sum();
    double squaredError = squares / (gains.length - 1) / gains.length;
    return Math.max(0, 1 - squaredError / (mean * mean));
  }

  /** How much less the true class lags than the mean class does. */
  private double gain(Row row) {
    double sum = 0;
    for (double[] lags : row.logLags()) {
      sum += Arrays.stream(lags).sum() / lags.length - lags[row.label()];
    }
    return weights[row.label()] * sum;
  }
}
