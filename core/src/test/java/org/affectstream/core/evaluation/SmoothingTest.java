package org.affectstream.core.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.RunningMean;
import org.affectstream.core.signal.Window;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.core.testing.PlantedStudy;
import org.junit.jupiter.api.Test;

class SmoothingTest {
  private static final Study PLANTED = Fixtures.planted().baselineSeconds(0).trials(4, 20).build();
  private static final Model MODEL =
      Training.train(PLANTED, Fixtures.quick().build(), Feedback.NONE);

  @Test
  void theMeanWeighsEachResultByItsAgeInSignalTime() {
    double[] seconds = {3, 4, 5, 9, 10};
    double[] values = {0.9, 0.1, 0.4, 0.7, 0.2};
    RunningMean mean = null;
    double sum = 0;
    double weights = 0;
    for (int i = 0; i < seconds.length; i++) {
      mean = RunningMean.following(mean, seconds[i], new double[] {values[i]}, 4, 1);
      sum += values[i] * Math.exp(-(10 - seconds[i]) / 4);
      weights += Math.exp(-(10 - seconds[i]) / 4);
    }

    assertThat(mean.values()[0]).isCloseTo(sum / weights, within(1e-14));
  }

  @Test
  void itStartsAfreshAfterALongGapAndWhenTimeGoesBack() {
    RunningMean before = new RunningMean(100, 4, new double[] {1});
    double[] zero = {0};

    assertThat(RunningMean.following(before, 113, zero, 4, 1).values()[0]).isPositive();
    assertThat(RunningMean.following(before, 114, zero, 4, 1).values()[0]).isZero();
    assertThat(RunningMean.following(before, 0, zero, 4, 1).values()[0]).isZero();
  }

  @Test
  void theSmoothedLabelFollowsAPlantedChangeWithinFiveSeconds() {
    List<Trial> newPeople =
        Fixtures.planted().baselineSeconds(0).trials(2, 20).seed(9).build().rows();
    for (int first = 0; first < newPeople.size(); first++) {
      Trial from = newPeople.get(first);
      Trial to = newPeople.get(first ^ 1);
      List<RunningMean> means = stream(joined(from, to));

      assertThat(means)
          .filteredOn(mean -> mean.seconds() + 2 == 20)
          .singleElement()
          .matches(mean -> MODEL.label(mean.values()).equals(from.label()));
      assertThat(means)
          .filteredOn(mean -> mean.seconds() + 2 >= 25)
          .isNotEmpty()
          .allMatch(mean -> MODEL.label(mean.values()).equals(to.label()));
    }
  }

  /** The second trial starts 5 s after the first ends, so the stream saw windows between them. */
  @Test
  void anEvaluationSmoothsAsTheStreamDoesFromOneTrialIntoTheNext() {
    double[][] signal = joined(PLANTED.rows().get(0), PLANTED.rows().get(1));
    Fixtures.Source source = Fixtures.Source.of("both", signal, 100);
    Study study =
        Fixtures.study(
            Fixtures.row("p", "negative", source, 0, 17),
            Fixtures.row("p", "positive", source, 22, 40));
    Design design = Design.of(study);
    Measuring measuring = MODEL.content().measuring();
    MeasuredStudy data =
        StudyLoader.load(study, design, measuring, 12, new Warnings(Feedback.NONE));
    List<HeldOutRow> rows =
        HeldOutRow.of(MODEL.content().fitted(), MODEL.safeguards(), data, design.allRows(), 0);

    double[][] second = HeldOutRow.smoothed(rows, design, 4, 1).get(1).probabilities();

    assertThat(second)
        .isDeepEqualTo(
            stream(signal).stream().skip(22).map(RunningMean::values).toArray(double[][]::new));
  }

  private static List<RunningMean> stream(double[][] signal) {
    List<RunningMean> means = new ArrayList<>();
    RunningMean mean = null;
    for (Window window : Window.of(Fixtures.RATE, Fixtures.SITES, signal).cut(MODEL.windowing())) {
      double[] probabilities = MODEL.probabilities(MODEL.featureFunction(null).apply(window));
      mean =
          MODEL.smoothed(mean, window.firstSample() / Fixtures.RATE, probabilities).orElseThrow();
      means.add(mean);
    }
    return means;
  }

  private static double[][] joined(Trial first, Trial second) {
    Window one = PlantedStudy.signalOf(first);
    Window other = PlantedStudy.signalOf(second);
    double[][] signal = new double[one.channelCount()][one.length() + other.length()];
    for (int c = 0; c < signal.length; c++) {
      System.arraycopy(one.microvolts(c), 0, signal[c], 0, one.length());
      System.arraycopy(other.microvolts(c), 0, signal[c], one.length(), other.length());
    }
    return signal;
  }
}
