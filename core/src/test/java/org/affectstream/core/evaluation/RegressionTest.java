package org.affectstream.core.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Json;
import org.affectstream.core.classifier.LinearPredictor;
import org.affectstream.core.classifier.Ridge;
import org.affectstream.core.model.Evidence;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.Named;
import org.affectstream.core.model.NumericTarget;
import org.affectstream.core.model.Recipes;
import org.affectstream.core.model.RegressionScores;
import org.affectstream.core.report.ModelReport;
import org.affectstream.core.report.Report;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.core.testing.PlantedStudy;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegressionTest {
  private static final double TOLERANCE = 1e-10;
  private static final NumericTarget REGRESS = new NumericTarget(Ridge.DEFAULTS, null);
  private static final Study RATED = rated().build();
  private static JsonNode reference;

  @BeforeAll
  static void read() throws IOException {
    reference =
        Json.MAPPER.readTree(
            RegressionTest.class.getResourceAsStream("/reference/regression.json"));
  }

  static List<String> recipes() {
    return Recipes.namesForNumbers();
  }

  @ParameterizedTest
  @ValueSource(strings = {"tall", "wide"})
  void ridgeMatchesScikitLearn(String shape) {
    JsonNode fit = reference.get(shape);

    LinearPredictor predictor =
        Ridge.DEFAULTS.fit(
            Json.MAPPER.convertValue(fit.get("rows"), double[][].class),
            numbers(fit.get("targets")));

    assertThat(predictor.weights()[0])
        .containsExactly(numbers(fit.get("weights")), within(TOLERANCE));
    assertThat(predictor.offsets()[0]).isCloseTo(fit.get("offset").asDouble(), within(TOLERANCE));
  }

  @Test
  void theScoresMatchScikitLearnAndSciPy() {
    List<Trial> rows = new ArrayList<>();
    List<Prediction> predictions = new ArrayList<>();
    for (JsonNode trial : reference.get("trials")) {
      double[][] estimates =
          Arrays.stream(numbers(trial.get("estimates")))
              .mapToObj(each -> new double[] {each})
              .toArray(double[][]::new);
      predictions.add(new Prediction(rows.size(), 0, estimates));
      rows.add(
          Fixtures.row(
              "p" + trial.get("person"),
              trial.get("value").asText(),
              Fixtures.Source.noise("r" + rows.size(), 1),
              0,
              1));
    }

    RegressionScoring scoring =
        new RegressionScoring(
            predictions, Targets.design(new Study("made up", rows), REGRESS), fold -> 5.2);

    assertMatches(scoring.scores(), "meanOverPeople");
    assertMatches(scoring.pooled(), "pooled");
    assertThat(scoring.betweenPeople())
        .isCloseTo(reference.get("betweenPeople").asDouble(), within(TOLERANCE));
    assertThat(scoring.interval(true).low())
        .isCloseTo(reference.get("low").asDouble(), within(1e-7));
  }

  @ParameterizedTest
  @MethodSource("recipes")
  void aPlantedRatingIsRecoveredInNewPeople(String recipe) {
    RegressionEvaluation result =
        evaluate(
            RATED,
            regressing().recipe(Named.recipe(recipe)).windowSeconds(4.0),
            Split.BY_PARTICIPANT);

    assertThat(result.raw().correlation()).isGreaterThan(0.8);
    assertThat(result.raw().rmse()).isLessThan(0.65 * result.raw().chanceRmse());
  }

  @Test
  void andWithinEachPerson() {
    RegressionEvaluation result =
        evaluate(RATED, regressing(), new Split(CrossValidation.TRIAL, 3));

    assertThat(result.meanOverPeople()).isTrue();
    assertThat(result.raw().correlation()).isGreaterThan(0.8);
    assertThat(result.smoothed().rmse()).isLessThan(result.raw().rmse());
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aRandomRatingGivesNoCorrelationAndTheMeansError(long seed) {
    Study study = rated().randomLabels().seed(seed).build();

    Training.Result result = Training.run(study, regressing().build(), false, Feedback.NONE);

    RegressionScores scores = result.model().heldOut().regression();
    assertThat(scores.correlation()).isBetween(-0.3, 0.3);
    assertThat(scores.rmse()).isLessThan(1.03 * scores.chanceRmse());
    assertThat(result.model().evidence()).isEqualTo(Evidence.NOT_SHOWN);
  }

  @Test
  void aScaleOfOneToNineGivesAValenceOnlyIfItIsOne() {
    Study study = relabelled(label -> String.valueOf(5 + 4 * Double.parseDouble(label)));

    Model valence = Training.train(study, regressing().build(), Feedback.NONE);
    Model arousal = Training.train(study, regressing().target("arousal").build(), Feedback.NONE);

    assertThat(valence.classes()).isEmpty();
    assertThat(valence.evidence()).isEqualTo(Evidence.ABOVE_CHANCE);
    assertThat(valence.valence(new double[] {7}).orElseThrow()).isCloseTo(0.5, within(1e-12));
    assertThat(arousal.hasValence()).isFalse();
  }

  @Test
  void theGatePassesAPlantedRatingAndRefusesARandomOne() {
    Study random = rated().randomLabels().build();
    Model good = Training.train(RATED, regressing().build(), Feedback.NONE);
    Model bad = Training.train(random, regressing().build(), Feedback.NONE);

    GateEvidence passed = Gate.judge(RATED, good, bad, Feedback.NONE);

    assertThat(passed.objections()).isEmpty();
    assertThat(GateEvidence.parse(passed.json()).text()).contains("Candidate  correlation 0.9");
    assertThat(Gate.judge(random, bad, null, Feedback.NONE).passed()).isFalse();
  }

  @Test
  void theReportsAndAComparisonSpeakOfCorrelation() {
    Training.Result result = Training.run(RATED, regressing().build(), true, Feedback.NONE);
    List<TrainingSettings> methods =
        List.of(regressing().recipe(Named.recipe("fbcsp")).build(), regressing().build());

    Comparison comparison = Comparison.of(RATED, methods, Split.BY_PARTICIPANT, Feedback.NONE);

    assertThat(List.of(Report.html(result.evaluation()), ModelReport.html(result.model())))
        .allSatisfy(
            page ->
                assertThat(page).contains("Correlation", "RMSE").doesNotContain("accuracy", "NaN"));
    assertThat(comparison.results().get(0).numbers())
        .isEqualTo(result.model().heldOut().regression());
    assertThat(comparison.skipped().get(0).reason()).contains("learns its features from classes");
  }

  @Test
  void aSplitGivesTwoClassesWithTheirMeanValences() {
    TrainingSettings split = regressing().numeric(new NumericTarget(null, 0.0)).build();

    Model model = Training.train(RATED, split, Feedback.NONE);

    assertThat(model.classes()).containsExactly("high", "low");
    assertThat(model.content().valences()).containsExactly(0.625, -0.5);
    assertThat(Gate.judge(RATED, model, null, Feedback.NONE).passed()).isTrue();
  }

  @Test
  void numbersTakenAsClassesAreWarnedOf() {
    assertThat(Fixtures.evaluate(RATED, Fixtures.quick().build(), Split.BY_PARTICIPANT).warnings())
        .anyMatch(words -> words.contains("--regress") && words.contains("--split-at"));
  }

  @Test
  void unfitTargetsAreRefusedWithTheirCause() {
    assertRefused(relabelled(label -> "3"), regressing(), "is 3 in every trial");
    assertRefused(
        relabelled(label -> label.equals("1.0") ? "high" : label),
        regressing(),
        "p1 trial 9: 'high' is not a number");
    assertRefused(RATED, regressing().numeric(new NumericTarget(null, 5.0)), "runs from -1 to 1");
    assertRefused(RATED, regressing().tune(true), "takes no --classifier, --select or --tune");
  }

  private static PlantedStudy rated() {
    return Fixtures.planted().people(6).trials(1, 12).ratings(9, "Fp1");
  }

  private static Study relabelled(UnaryOperator<String> label) {
    return new Study(
        RATED.name(),
        RATED.rows().stream()
            .map(row -> row.isBaseline() ? row : row.withLabel(label.apply(row.label())))
            .toList());
  }

  private static TrainingSettings.Builder regressing() {
    return Fixtures.quick().target("valence").numeric(REGRESS);
  }

  private static RegressionEvaluation evaluate(
      Study study, TrainingSettings.Builder settings, Split split) {
    return (RegressionEvaluation)
        Evaluator.evaluate(study, settings.build(), EvaluationSettings.of(split), Feedback.NONE);
  }

  private static void assertRefused(Study study, TrainingSettings.Builder settings, String cause) {
    assertThatThrownBy(() -> Training.train(study, settings.build(), Feedback.NONE))
        .hasMessageContaining(cause);
  }

  private static void assertMatches(RegressionScores of, String name) {
    assertThat(new double[] {of.correlation(), of.rmse(), of.chanceRmse(), of.concordance()})
        .containsExactly(numbers(reference.get(name)), within(TOLERANCE));
  }

  private static double[] numbers(JsonNode array) {
    return Json.MAPPER.convertValue(array, double[].class);
  }
}
