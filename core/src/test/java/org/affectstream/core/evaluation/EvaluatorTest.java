package org.affectstream.core.evaluation;

import static org.affectstream.core.evaluation.Fixtures.planted;
import static org.affectstream.core.evaluation.Fixtures.quick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Json;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.Named;
import org.affectstream.core.recipe.Feature;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;
import org.affectstream.core.study.Study;
import org.junit.jupiter.api.Test;

class EvaluatorTest {
  private static final TrainingSettings QUICK = quick().build();
  private static final EvaluationSettings PLAIN = EvaluationSettings.of(Split.BY_PARTICIPANT);

  @Test
  void aPlantedEffectIsSignificantAndItsWeightsPointAtIt() {
    Evaluation result =
        (Evaluation)
            Evaluator.evaluate(
                planted().build(),
                QUICK,
                new EvaluationSettings(Split.BY_PARTICIPANT, 19, true),
                Feedback.NONE);

    assertThat(result.balancedAccuracy()).isGreaterThan(0.9);
    assertThat(result.permutation().p()).isEqualTo(0.05);
    assertThat(result.permutation().meanScore()).isBetween(0.4, 0.6);
    Explanation explanation = result.explanation();
    Feature strongest = explanation.features().get(Model.mostProbable(explanation.weights()[1]));
    assertThat(explanation.foldsAveraged()).isEqualTo(4);
    assertThat(strongest.band()).isEqualTo(Band.ALPHA);
    assertThat(strongest.raisedBy()).containsExactly(Site.of("C3"));
  }

  @Test
  void weightsOfSelectedFeaturesLandOnThoseFeatures() {
    TrainingSettings best = quick().selections(Selections.parse("anova:1")).build();

    Explanation explanation =
        Evaluator.evaluate(
                planted().build(),
                best,
                new EvaluationSettings(Split.BY_PARTICIPANT, 0, true),
                Feedback.NONE)
            .explanation();

    assertThat(Arrays.stream(explanation.weights()[1]).filter(weight -> weight != 0)).hasSize(1);
    assertThat(explanation.features().get(Model.mostProbable(explanation.weights()[1])).raisedBy())
        .containsExactly(Site.of("C3"));
  }

  @Test
  void withoutAnEffectPValuesAreEvenlySpread() {
    MeasuredStudy data =
        Fixtures.load(planted().people(3).trials(4, 2).randomLabels().build(), QUICK);
    Shuffler shuffler = new Shuffler(data.design());
    int runs = 100;
    int atMostAFifth = 0;
    for (int run = 0; run < runs; run++) {
      MeasuredStudy relabelled = data.withLabels(shuffler.labels(Seeds.random(-1, run)));
      CrossValidator validator =
          new CrossValidator(relabelled, QUICK.learning(), Split.BY_PARTICIPANT, 0, Feedback.NONE);
      Permutation test =
          Permutation.run(
              relabelled.design(),
              validator::scoreWith,
              validator.score(),
              9,
              10,
              run,
              Feedback.NONE);
      atMostAFifth += test.p() <= 0.2 ? 1 : 0;
    }
    assertThat(atMostAFifth).isBetween(8, 30);
  }

  @Test
  void peopleWithOneClassEachSwapClassesAsWholes() {
    Study groups =
        Fixtures.filtered(
            planted().people(6).build(),
            row ->
                row.label()
                    .equals(row.participant().compareTo("p4") < 0 ? "negative" : "positive"));
    Design design = Design.of(groups);
    Shuffler shuffler = new Shuffler(design);

    int[] labels = shuffler.labels(Seeds.random(0, 1));

    assertThat(Design.grouped(design.allRows(), design.participantOf()))
        .allMatch(person -> Design.count(person, labels) == 1);
    assertThat(shuffler.smallestP())
        .as("2 of the 20 ways to choose 3 of 6")
        .isCloseTo(0.1, within(1e-12));
  }

  @Test
  void innerFoldsChooseTheSelectionThatWorks() {
    Study fourClasses =
        planted()
            .classes("a", "b", "c", "d")
            .trials(2, 6)
            .plant("b", Band.ALPHA, 10, "C3")
            .plant("c", Band.BETA, 10, "C4")
            .plant("d", Band.THETA, 10, "Fp1")
            .build();

    Evaluation result =
        Fixtures.evaluate(
            fourClasses,
            quick().selections(Selections.parse("anova:1,8")).build(),
            Split.BY_PARTICIPANT);

    assertThat(result.tuned()).containsExactly(new Evaluation.Tuned("features=8", 4));
    assertThat(result.chance()).isEqualTo(0.25);
  }

  @Test
  void anotherStudyIsScoredOnTheClassesThatBothHave() {
    Study other = planted().seed(2).people(2).classes("negative", "positive", "disgust").build();

    Evaluation result =
        (Evaluation) Evaluator.test(planted().build(), other, QUICK, PLAIN, Feedback.NONE);

    assertThat(result.balancedAccuracy()).isGreaterThan(0.9);
    assertThat(result.windows()).isEqualTo(2 * 8 * 7);
    assertThat(result.crossPerson()).isFalse();
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("no such class: disgust"));
  }

  @Test
  void aStudyCannotBeItsOwnTest() {
    Study study = planted().build();

    assertThatThrownBy(() -> Evaluator.test(study, study, QUICK, PLAIN, Feedback.NONE))
        .hasMessageContaining("also trained on");
  }

  @Test
  void aClassThatOnlyOnePersonHasIsNamedAndNeverNaN() {
    Study study =
        Fixtures.filtered(
            planted().classes("a", "b", "c").build(),
            row -> !row.label().equals("c") || row.participant().equals("p1"));

    Evaluation result = Fixtures.evaluate(study, TrainingSettings.defaults(), Split.BY_PARTICIPANT);

    assertThat(result.meanOverFolds()).isFalse();
    assertThat(result.perClass().get(2).sensitivity()).isZero();
    assertThat(result.warnings())
        .anyMatch(warning -> warning.contains("holding out p1 leaves a class"));
    assertThat(Json.line(result)).doesNotContain("NaN", "Infinity");
  }

  @Test
  void aComparisonGivesEachMethodTheScoreThatItGetsAlone() {
    Study study = planted().plant("positive", Band.ALPHA, 3, "C3").trials(4, 3).build();
    Split split = new Split(CrossValidation.POOLED, 3);
    TrainingSettings bayes = quick().classifier(Named.classifier("naive-bayes")).build();
    TrainingSettings tooLong = TrainingSettings.builder().recipe(Named.recipe("asp")).build();

    Comparison comparison =
        Comparison.of(study, List.of(tooLong, QUICK, bayes), split, Feedback.NONE);

    assertThat(comparison.results())
        .extracting(each -> each.classes().raw().balancedAccuracy())
        .isSortedAccordingTo(Comparator.reverseOrder())
        .containsExactlyInAnyOrder(
            Fixtures.evaluate(study, QUICK, split).balancedAccuracy(),
            Fixtures.evaluate(study, bayes, split).balancedAccuracy());
    assertThat(comparison.skipped())
        .singleElement()
        .matches(skipped -> skipped.reason().contains("shorter --window"));
  }
}
