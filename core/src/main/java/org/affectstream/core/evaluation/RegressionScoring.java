package org.affectstream.core.evaluation;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.affectstream.core.model.RegressionScores;
import org.jspecify.annotations.Nullable;

/**
 * The figures of a number's held-out estimates, window by window. They are means over people if
 * everyone has three different values or more, and else of all windows together.
 */
final class RegressionScoring {
  private static final int VALUES_FOR_A_CORRELATION = 3;

  /**
   * One row's windows, which share their truth.
   *
   * @param estimate their mean
   * @param spread the estimates' variance about that
   * @param trainingMean of the model that made them
   */
  record Row(
      int row,
      int person,
      int windows,
      double truth,
      double estimate,
      double spread,
      double trainingMean) {}

  private final List<Row> rows;
  private final Design design;
  private final boolean meanOverPeople;

  /**
   * @param trainingMean by fold
   */
  RegressionScoring(List<Prediction> predictions, Design design, IntToDoubleFunction trainingMean) {
    this(predictions.stream().map(each -> row(each, design, trainingMean)).toList(), design);
  }

  RegressionScoring(List<Row> rows, Design design) {
    this.rows = rows;
    this.design = design;
    meanOverPeople = people(rows).stream().allMatch(RegressionScoring::varies);
  }

  private static Row row(Prediction of, Design design, IntToDoubleFunction trainingMean) {
    double[] estimates = Arrays.stream(of.probabilities()).mapToDouble(one -> one[0]).toArray();
    double mean = Arrays.stream(estimates).average().orElseThrow();
    return new Row(
        of.row(),
        design.participantOf()[of.row()],
        estimates.length,
        design.valueOf(of.row()),
        mean,
        Arrays.stream(estimates).map(each -> square(each - mean)).average().orElseThrow(),
        trainingMean.applyAsDouble(of.fold()));
  }

  List<Row> rows() {
    return rows;
  }

  boolean meanOverPeople() {
    return meanOverPeople;
  }

  double correlation() {
    return correlationOf(rows);
  }

  RegressionScores scores() {
    List<RegressionScores> groups = groups(rows).stream().map(RegressionScoring::together).toList();
    return new RegressionScores(
        average(groups, RegressionScores::correlation),
        average(groups, RegressionScores::rmse),
        average(groups, RegressionScores::chanceRmse),
        average(groups, RegressionScores::concordance));
  }

  RegressionScores pooled() {
    return together(rows);
  }

  /** Of the people's mean estimates with their mean values. Null if those hardly vary. */
  @Nullable Double betweenPeople() {
    List<Row> means =
        people(rows).stream()
            .map(own -> new Row(0, 0, 1, mean(own, Row::truth), mean(own, Row::estimate), 0, 0))
            .toList();
    return varies(means) ? together(means).correlation() : null;
  }

  List<RegressionEvaluation.ParticipantScores> perParticipant() {
    return people(rows).stream()
        .map(
            own -> {
              RegressionScores scores = together(own);
              return new RegressionEvaluation.ParticipantScores(
                  design.participants().get(own.get(0).person()),
                  Design.count(own.stream().mapToInt(Row::row).toArray(), design.trialOf()),
                  own.stream().mapToInt(Row::windows).sum(),
                  varies(own) ? scores.correlation() : null,
                  scores.rmse(),
                  scores.chanceRmse());
            })
        .toList();
  }

  Interval interval(boolean acrossPeople) {
    return Interval.ofCorrelation(rows, Row::row, this::correlationOf, design, acrossPeople);
  }

  private double correlationOf(List<Row> some) {
    return average(
        groups(some).stream().map(RegressionScoring::together).toList(),
        RegressionScores::correlation);
  }

  private Collection<List<Row>> groups(List<Row> some) {
    return meanOverPeople ? people(some) : List.of(some);
  }

  private static RegressionScores together(List<Row> rows) {
    double truth = mean(rows, Row::truth);
    double estimate = mean(rows, Row::estimate);
    double ofTruth = mean(rows, row -> square(row.truth - truth));
    double ofEstimates = mean(rows, row -> square(row.estimate - estimate) + row.spread);
    double covariance = mean(rows, row -> (row.truth - truth) * (row.estimate - estimate));
    boolean bothVary =
        rows.stream().anyMatch(row -> row.truth != rows.get(0).truth)
            && rows.stream().anyMatch(row -> row.estimate != rows.get(0).estimate);
    return new RegressionScores(
        bothVary ? covariance / Math.sqrt(ofTruth * ofEstimates) : 0,
        Math.sqrt(mean(rows, row -> square(row.estimate - row.truth) + row.spread)),
        Math.sqrt(mean(rows, row -> square(row.trainingMean - row.truth))),
        bothVary ? 2 * covariance / (ofTruth + ofEstimates + square(truth - estimate)) : 0);
  }

  private static Collection<List<Row>> people(List<Row> rows) {
    return Tally.by(rows, Row::person);
  }

  private static boolean varies(List<Row> rows) {
    return rows.stream().mapToDouble(Row::truth).distinct().count() >= VALUES_FOR_A_CORRELATION;
  }

  /** Over windows. */
  private static double mean(List<Row> rows, ToDoubleFunction<Row> value) {
    return rows.stream().mapToDouble(row -> row.windows * value.applyAsDouble(row)).sum()
        / rows.stream().mapToInt(Row::windows).sum();
  }

  private static <T> double average(List<T> items, ToDoubleFunction<T> value) {
    return items.stream().mapToDouble(value).average().orElseThrow();
  }

  private static double square(double value) {
    return value * value;
  }
}
