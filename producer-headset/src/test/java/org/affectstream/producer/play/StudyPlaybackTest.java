package org.affectstream.producer.play;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.evaluation.Training;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Model;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.session.OfflineSession;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.session.SessionResults;
import org.affectstream.core.session.Status;
import org.affectstream.core.session.WindowFeatures;
import org.affectstream.core.session.WindowStamp;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.Baseline;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBuffer;
import org.affectstream.core.signal.Window;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.StudyTable;
import org.affectstream.core.study.Trial;
import org.affectstream.core.testing.Checkout;
import org.affectstream.core.testing.TestModels;
import org.affectstream.producer.send.Cue;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.junit.jupiter.api.Test;

class StudyPlaybackTest {
  /** The pipeline's features for each usable window of a take, by its first sample. */
  private static NavigableMap<Long, double[]> live(Take take, Model model) {
    NavigableMap<Long, double[]> found = new TreeMap<>();
    RecordingInfo info = take.recording().info();
    SessionResults results =
        new SessionResults() {
          @Override
          public void bands(WindowStamp stamp, BandEnergies energies) {}

          @Override
          public void features(WindowStamp stamp, Model used, WindowFeatures window) {
            if (window.status() == Status.OK) {
              found.put(stamp.firstSample(), window.features());
            }
          }
        };
    OfflineSession.run(
        take.recording(),
        new SessionInfo("h", "s", "p", true, info.layout()),
        List.of(model),
        results);
    return found;
  }

  private static Window signalOf(Trial row, Model model) {
    try (Recording recording = row.source().open(Feedback.NONE)) {
      Layout layout = recording.info().layout();
      SampleBuffer buffer = new SampleBuffer(layout);
      Stream.generate(recording::next).takeWhile(Objects::nonNull).forEach(buffer::add);
      return buffer
          .window(layout.samples(row.start()), (int) layout.samples(row.end() - row.start()))
          .select(layout.channelsOf(model.sites()));
    }
  }

  @Test
  void aRealStudyGivesLiveTheVeryFeaturesThatItsFilesGive() {
    Study study =
        StudyTable.read(
            Checkout.recording("eegmat/study.csv"),
            ReadOptions.NONE,
            StudyTable.LABEL,
            Feedback.NONE);
    Model model = TestModels.calibrated();
    Function<Window, double[]> features =
        model.featureFunction(
            new Baseline(List.of(signalOf(study.baselinesOf("s00").get(0), model))));
    Object[] fromFiles =
        study.trials().stream()
            .filter(row -> row.participant().equals("s00"))
            .flatMap(row -> signalOf(row, model).cut(model.windowing()).stream())
            .map(features)
            .toArray();

    NavigableMap<Long, double[]> live =
        live(new PlayedParticipant("h", "s00", study, Feedback.NONE).nextTake(), model);

    assertThat(fromFiles).hasSize(149 + 59);
    assertThat(Arrays.deepEquals(live.tailMap(30L * 500).values().toArray(), fromFiles)).isTrue();
  }

  @Test
  void aModelOfTheSimulatedStudyFollowsTheScriptOfAStranger() {
    Model model =
        Training.train(SimulatedPeople.study(4, 1), TrainingSettings.defaults(), Feedback.NONE);
    Take stranger =
        PlayedParticipant.allOf(SimulatedPeople.study(1, 2), Feedback.NONE).get(0).nextTake();

    NavigableMap<Long, double[]> live = live(stranger, model);

    List<Boolean> right = new ArrayList<>();
    for (Cue trial : stranger.trials().stream().filter(cue -> !cue.isBaseline()).toList()) {
      live.subMap(trial.from(), trial.to())
          .values()
          .forEach(
              window ->
                  right.add(
                      model.probabilities(window)[model.classes().indexOf(trial.text())] > 0.5));
    }
    assertThat(right).hasSize(45).filteredOn(Boolean::booleanValue).hasSizeGreaterThan(30);
  }
}
