package org.affectstream.core.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.classifier.ClassifierKind;
import org.affectstream.core.classifier.Classifiers;
import org.affectstream.core.model.Evidence;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.Named;
import org.affectstream.core.model.Recipes;
import org.affectstream.core.model.Tempering;
import org.affectstream.core.signal.Band;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.core.testing.PlantedStudy;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class TemperingTest {
  private static final double MOST_LOG_LOSS_ON_RANDOM_LABELS = 0.72;

  /** Every recipe with its own classifier, and the default recipe with every classifier. */
  static Stream<Arguments> methods() {
    return Stream.concat(
        Recipes.names().stream().map(recipe -> Arguments.of(recipe, null)),
        Classifiers.ALL.stream()
            .map(ClassifierKind::name)
            .map(name -> Arguments.of("fbcsp", name)));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void randomLabelsGiveACoinsLogLoss(String recipe, String classifier) {
    assertThat(onRandomLabels(recipe, classifier, 1)).isLessThan(MOST_LOG_LOSS_ON_RANDOM_LABELS);
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("methods")
  void randomLabelsGiveACoinsLogLossWhateverTheSeed(String recipe, String classifier) {
    assertThat(Stream.iterate(2, seed -> seed <= 11, seed -> seed + 1))
        .map(seed -> onRandomLabels(recipe, classifier, seed))
        .allMatch(loss -> loss < MOST_LOG_LOSS_ON_RANDOM_LABELS);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void aPlantedEffectGivesSureProbabilities(String recipe, String classifier) {
    Study study = small().plant("positive", Band.ALPHA, 10, "Fp1").build();

    Evaluation result = Fixtures.evaluate(study, method(recipe, classifier).build(), threeFolds());

    assertThat(result.balancedAccuracy()).isGreaterThan(0.8);
    assertThat(result.raw().logLoss()).isLessThan(0.5);
  }

  @Test
  void withoutItRandomLabelsAreWorseThanACoinAndNoLabelDiffers() {
    Study study = small().randomLabels().build();
    TrainingSettings plain =
        TrainingSettings.builder().safeguards(new SafeguardSettings(false, false, 0)).build();

    Evaluation untempered = Fixtures.evaluate(study, plain, Split.BY_PARTICIPANT);
    Evaluation tempered =
        Fixtures.evaluate(study, TrainingSettings.defaults(), Split.BY_PARTICIPANT);

    assertThat(untempered.raw().logLoss()).isGreaterThan(MOST_LOG_LOSS_ON_RANDOM_LABELS);
    assertThat(untempered.smoothed()).isNull();
    assertThat(untempered.unfamiliar()).isNull();
    assertThat(tempered.confusion()).isDeepEqualTo(untempered.confusion());
  }

  /** With lags of 0 and 1 only, the best slope is the log odds of Platt's share of hits. */
  @Test
  void theSlopeIsTheLogOddsOfBeingRight() {
    int trials = 49;
    List<TemperingFit.Row> rows = new ArrayList<>();
    double[] first = {0, 1};
    double[] second = {1, 0};
    for (int unit = 0; unit < trials; unit++) {
      rows.add(new TemperingFit.Row(0, unit, unit, new double[][] {first, first, first, second}));
      rows.add(new TemperingFit.Row(1, unit, unit, new double[][] {second, second, second, first}));
    }
    double doubt = 1.0 / (trials + 2);
    double hits = 0.75 * (1 - doubt) + 0.25 * doubt;

    assertThat(TemperingFit.slope(rows)).isCloseTo(Math.log(hits / (1 - hits)), within(1e-8));
  }

  @Test
  void aGainWithinItsStandardErrorCountsForNothing() {
    double[][] saysFirst = {{0, 1}};
    double[][] saysSecond = {{1, 0}};
    List<TemperingFit.Row> fiveOfEightRight = new ArrayList<>();
    for (int unit = 0; unit < 8; unit++) {
      boolean first = (unit % 2 == 0) == (unit < 5);
      fiveOfEightRight.add(
          new TemperingFit.Row(unit % 2, unit, unit, first ? saysFirst : saysSecond));
    }

    assertThat(TemperingFit.slope(fiveOfEightRight)).isEqualTo(Tempering.LEAST_SLOPE);
  }

  @Test
  void theLabelSurvivesAnySlopeAndTheClosestScores() {
    Random random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      double[] scores = random.doubles(4, -1, 1).map(x -> x * 1e4).toArray();
      scores[random.nextInt(4)] = Math.nextUp(scores[Model.mostProbable(scores)]);
      scores[random.nextInt(4)] = Double.NEGATIVE_INFINITY;
      double slope = i % 2 == 0 ? Tempering.LEAST_SLOPE : Tempering.MOST_SLOPE;

      assertThat(Model.mostProbable(new Tempering(slope, "trials").probabilities(scores)))
          .isEqualTo(Model.mostProbable(scores));
    }
  }

  @Test
  void aModelSaysWhatWasHeldOutForIt() {
    Study study = small().build();
    Model general = Training.train(study, Fixtures.quick().build(), Feedback.NONE);
    Model personal =
        Training.train(study, Fixtures.quick().participant("p1").build(), Feedback.NONE);
    List<String> warnings = new ArrayList<>();
    Study tiny = small().people(1).trials(1, 8).build();
    Model untested = Training.train(tiny, Fixtures.quick().build(), warnings::add);

    assertThat(general.safeguards().tempering().fittedOn()).isEqualTo("participants");
    assertThat(general.evidence()).isEqualTo(Evidence.ABOVE_CHANCE);
    assertThat(personal.safeguards().tempering().fittedOn()).isEqualTo("trials");
    assertThat(untested.safeguards().tempering()).isNull();
    assertThat(untested.evidence()).isEqualTo(Evidence.UNTESTED);
    assertThat(warnings).anyMatch(warning -> warning.contains("untempered"));
  }

  @Test
  void aModelThatKnowsNothingSaysSo() {
    Model model =
        Training.train(small().randomLabels().build(), Fixtures.quick().build(), Feedback.NONE);
    double[] features = new Random(1).doubles(model.featureCount(), -3, 3).toArray();

    assertThat(model.evidence()).isEqualTo(Evidence.NOT_SHOWN);
    assertThat(model.valence(model.probabilities(features)).orElseThrow()).isBetween(-0.1, 0.1);
  }

  /** With eight people, the first and the seventh are tempered together. */
  @Test
  void theHeldOutPersonsLabelsChangeNoSafeguardOfTheirFold() {
    Study study = small().people(8).build();
    List<Trial> swapped = new ArrayList<>();
    for (Trial row : study.rows()) {
      boolean swaps = row.participant().equals("p1") && !row.isBaseline();
      swapped.add(
          swaps ? row.withLabel(row.label().equals("positive") ? "negative" : "positive") : row);
    }

    List<CrossValidator.Outcome> before = outcomes(study);
    List<CrossValidator.Outcome> after = outcomes(new Study(study.name(), swapped));

    assertThat(after.get(0).safeguards()).isEqualTo(before.get(0).safeguards());
    assertThat(after.get(1).safeguards().tempering())
        .isNotEqualTo(before.get(1).safeguards().tempering());
  }

  private static List<CrossValidator.Outcome> outcomes(Study study) {
    TrainingSettings settings = Fixtures.quick().build();
    CrossValidator validator =
        new CrossValidator(
            Fixtures.load(study, settings),
            settings.learning(),
            Split.BY_PARTICIPANT,
            0,
            Feedback.NONE);
    return validator.run(validator.folds(), SafeguardSettings.DEFAULTS, false);
  }

  private static double onRandomLabels(String recipe, String classifier, long seed) {
    Study study = small().randomLabels().seed(seed).build();
    return Fixtures.evaluate(study, method(recipe, classifier).build(), threeFolds())
        .raw()
        .logLoss();
  }

  private static PlantedStudy small() {
    return Fixtures.planted().people(6).trials(4, 6);
  }

  private static Split threeFolds() {
    return new Split(CrossValidation.PARTICIPANT, 3);
  }

  private static TrainingSettings.Builder method(String recipe, String classifier) {
    return TrainingSettings.builder()
        .recipe(Named.recipe(recipe))
        .windowSeconds(2.0)
        .classifier(classifier == null ? null : Named.classifierFor(recipe, classifier));
  }
}
