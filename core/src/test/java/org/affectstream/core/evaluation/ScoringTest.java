package org.affectstream.core.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.affectstream.core.base.Json;
import org.affectstream.core.model.ProbabilityScores;
import org.affectstream.core.recipe.Figure;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Against scikit-learn and SciPy; metrics_reference.py makes the vectors. */
class ScoringTest {
  private static final double TOLERANCE = 1e-12;
  private static JsonNode reference;
  private static Design design;

  @BeforeAll
  static void read() throws IOException {
    reference =
        Json.MAPPER.readTree(ScoringTest.class.getResource("/reference/metrics.json").openStream());
    List<Trial> rows = new ArrayList<>();
    for (JsonNode trial : reference.get("trials")) {
      RecordingSource source = Fixtures.Source.noise("r" + rows.size(), 1);
      rows.add(Fixtures.row("p" + trial.get("person"), "c" + trial.get("label"), source, 0, 1));
    }
    design = Design.of(new Study("made up", rows));
  }

  @Test
  void foldsThatHoldEveryClassAreAveraged() {
    Scoring scoring = scoring(row -> design.participantOf()[row]);

    assertMetrics(scoring, "meanOverFolds");
    assertThat(Tally.balancedAccuracy(scoring.tallies()))
        .isCloseTo(Arrays.stream(numbers("scores")).average().orElseThrow(), within(TOLERANCE));
  }

  @Test
  void foldsThatLackAClassArePooled() {
    Scoring scoring = scoring(row -> row);

    assertMetrics(scoring, "pooled");
    assertThat(Tally.balancedAccuracy(scoring.tallies()))
        .isCloseTo(reference.get("pooledScore").asDouble(), within(TOLERANCE));
    assertThat(scoring.confusion())
        .isDeepEqualTo(Json.MAPPER.convertValue(reference.get("confusion"), int[][].class));
  }

  @Test
  void theProbabilitiesScoresMatchScikitLearn() {
    ProbabilityScores pooled = honesty(scoring(row -> row).predictions());
    ProbabilityScores byFold = honesty(scoring(row -> design.participantOf()[row]).predictions());

    assertThat(new double[] {pooled.logLoss(), pooled.brier(), pooled.calibrationError()})
        .containsExactly(numbers("pooledHonesty"), within(TOLERANCE));
    assertThat(new double[] {byFold.logLoss(), byFold.brier()})
        .containsExactly(Arrays.copyOf(numbers("honestyOverFolds"), 2), within(TOLERANCE));
    assertThat(pooled.balancedAccuracy())
        .isCloseTo(reference.get("pooledScore").asDouble(), within(TOLERANCE));
  }

  @Test
  void twoClassesHaveTheUsualBrierScoreAndFlipsCountWithinTrials() {
    double[] first = {0.8, 0.2};
    double[] second = {0.2, 0.8};

    ProbabilityScores scores =
        honesty(
            List.of(
                new Prediction(0, 0, new double[][] {first, second, first, first}),
                new Prediction(1, 0, new double[][] {second, second, second, second})));

    assertThat(scores.brier()).isCloseTo((7 * 0.04 + 0.64) / 8, within(TOLERANCE));
    assertThat(scores.flipsPerMinute()).isEqualTo(2 * 60 / (6 * 0.5));
  }

  private static ProbabilityScores honesty(List<Prediction> predictions) {
    return new ProbabilityScoring(predictions, design).scores(0.5);
  }

  @Test
  void eachParticipantHasTheirOwnScores() {
    List<Evaluation.ParticipantScores> people = scoring(row -> row).perParticipant();

    assertThat(
            people.stream().mapToDouble(Evaluation.ParticipantScores::balancedAccuracy).toArray())
        .containsExactly(numbers("scores"), within(TOLERANCE));
    assertThat(people.stream().mapToDouble(Evaluation.ParticipantScores::auc).toArray())
        .containsExactly(numbers("aucs"), within(TOLERANCE));
  }

  @Test
  void theIntervalOverParticipantsIsStudents() {
    Interval interval =
        Interval.of(scoring(row -> design.participantOf()[row]).tallies(), design, true);

    assertThat(new double[] {interval.low(), interval.high()})
        .containsExactly(numbers("interval"), within(1e-8));
    assertThat(interval.over()).isEqualTo("participants");
  }

  @Test
  void moreWindowsOfTheSameTrialsDoNotNarrowTheInterval() {
    List<Tally> tallies = scoring(row -> row).tallies();
    List<Tally> tenfold =
        tallies.stream()
            .map(t -> new Tally(t.row(), t.fold(), t.label(), 10 * t.windows(), 10 * t.right()))
            .toList();

    assertThat(Interval.of(tenfold, design, true).low())
        .isCloseTo(Interval.of(tallies, design, true).low(), within(TOLERANCE));
  }

  @Test
  void aPerfectScoreOnFewPeopleIsNotCertain() {
    List<Tally> perfect =
        scoring(row -> row).tallies().stream()
            .map(t -> new Tally(t.row(), t.fold(), t.label(), 4, 4))
            .toList();

    assertThat(Interval.of(perfect, design, true).low())
        .isCloseTo(Math.pow(0.025, 1 / 5.0), within(TOLERANCE));
  }

  @Test
  void theRocCurveEnclosesTheAuc() {
    Figure.Curve curve = scoring(row -> row).roc().get(0);

    double area = 0;
    for (int i = 1; i < curve.x().length; i++) {
      area += (curve.x()[i] - curve.x()[i - 1]) * (curve.y()[i] + curve.y()[i - 1]) / 2;
    }
    assertThat(area).isCloseTo(reference.get("pooled").get(0).get(6).asDouble(), within(TOLERANCE));
  }

  private static Scoring scoring(IntUnaryOperator foldOfRow) {
    List<Prediction> predictions = new ArrayList<>();
    for (int row : design.allRows()) {
      JsonNode probabilities = reference.get("trials").get(row).get("probabilities");
      predictions.add(
          new Prediction(
              row,
              foldOfRow.applyAsInt(row),
              Json.MAPPER.convertValue(probabilities, double[][].class)));
    }
    return new Scoring(predictions, design);
  }

  private static void assertMetrics(Scoring scoring, String name) {
    double[][] expected = Json.MAPPER.convertValue(reference.get(name), double[][].class);
    for (int c = 0; c < expected.length; c++) {
      ClassScores of = scoring.perClass().get(c);
      assertThat(
              new double[] {
                of.sensitivity(),
                of.specificity(),
                of.ppv(),
                of.npv(),
                of.f1(),
                of.gMean(),
                of.aucRoc(),
                of.aucPr()
              })
          .containsExactly(expected[c], within(TOLERANCE));
    }
  }

  private static double[] numbers(String name) {
    return Json.MAPPER.convertValue(reference.get(name), double[].class);
  }
}
