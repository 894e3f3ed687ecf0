package org.affectstream.core.evaluation;

import static org.affectstream.core.evaluation.Fixtures.planted;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Json;
import org.affectstream.core.model.Fitted;
import org.affectstream.core.model.Named;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.signal.Window;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.core.testing.PlantedStudy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LeakageTest {
  @ParameterizedTest
  @EnumSource(CrossValidation.class)
  void signaturesOfTrialsWithRandomLabelsScoreAtChance(CrossValidation cv) {
    Study study = planted().people(6).trials(8, 4).randomLabels().build();

    Evaluation result = Fixtures.evaluate(study, overlappingWindows(), new Split(cv, 4));

    assertThat(result.balancedAccuracy()).isBetween(0.35, 0.65);
  }

  /** Shows that the test above can fail. */
  @Test
  void theSameSignaturesAreLearnedWhenATrialIsOnBothSides() {
    MeasuredStudy data =
        Fixtures.load(
            planted().people(6).trials(8, 4).randomLabels().build(), overlappingWindows());
    int[] all = data.design().allRows();

    Fitted fitted =
        new Fitter(data, overlappingWindows().learning(), CrossValidation.POOLED, Feedback.NONE)
            .fit(all);

    assertThat(Tally.balancedAccuracy(Tally.of(Prediction.of(fitted, data, all, 0), data.design())))
        .isGreaterThan(0.95);
  }

  @Test
  void theHeldOutPersonChangesNothingThatIsFitted() {
    Study study = planted().build();
    Iterator<Trial> shuffledLabels = Fixtures.shuffled(study, 1).trials().iterator();
    List<Trial> spoiled = new ArrayList<>();
    for (Trial row : study.rows()) {
      String label = row.isBaseline() ? row.label() : shuffledLabels.next().label();
      spoiled.add(row.participant().equals("p2") ? thousandfold(row).withLabel(label) : row);
    }

    List<String> before = fittedInEachFold(study);
    List<String> after = fittedInEachFold(new Study(study.name(), spoiled));

    assertThat(after.get(1))
        .isEqualTo(before.get(1))
        .contains("filters", "scaler", "selected", "shrinkage");
    assertThat(after.get(0)).as("a fold that trains on p2").isNotEqualTo(before.get(0));
  }

  private static TrainingSettings overlappingWindows() {
    return Fixtures.quick().classifier(Named.classifier("knn")).hopSeconds(0.25).build();
  }

  private static List<String> fittedInEachFold(Study study) {
    TrainingSettings settings =
        TrainingSettings.builder().tune(true).selections(Selections.parse("mi:6,12")).build();
    CrossValidator validator =
        new CrossValidator(
            Fixtures.load(study, settings),
            settings.learning(),
            Split.BY_PARTICIPANT,
            0,
            Feedback.NONE);
    return validator.folds().stream()
        .limit(2)
        .map(fold -> Json.line(validator.fitter().fit(fold.train())))
        .toList();
  }

  private static Trial thousandfold(Trial row) {
    Window signal = PlantedStudy.signalOf(row);
    double[][] microvolts = new double[signal.channelCount()][];
    Arrays.setAll(
        microvolts, c -> Arrays.stream(signal.microvolts(c)).map(value -> 1000 * value).toArray());
    RecordingSource source = Fixtures.Source.of(row.source().name(), microvolts, 100);
    return new Trial(
        row.id(),
        row.participant(),
        row.label(),
        source,
        row.start(),
        row.end(),
        row.valence(),
        row.place());
  }
}
