package org.affectstream.core.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.evaluation.SafeguardSettings;
import org.affectstream.core.evaluation.Training;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Model;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.StudyTable;
import org.affectstream.core.study.Trial;
import org.affectstream.core.testing.Checkout;
import org.affectstream.core.testing.Waves;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Spoils the real signal of three people whom the model has not seen. */
class ScreeningTest {
  private static final int RATE = 500;
  private static final int SECONDS = 70;
  private static final List<String> UNSEEN = List.of("s03", "s07", "s11");
  private static final Map<Boolean, Model> MODELS = new ConcurrentHashMap<>();
  private static final Map<String, double[][]> SIGNALS = new ConcurrentHashMap<>();

  private interface Change {
    double of(double[][] microvolts, int site, int sample, double noise);
  }

  @SuppressWarnings("ImmutableEnumChecker")
  enum Fault {
    HISS("hiss", (x, c, i, noise) -> 10 * noise),
    ADDED_HISS("hiss", (x, c, i, noise) -> x[c][i] + 40 * noise),
    ALL_BRIDGED("bridge", (x, c, i, noise) -> x[0][i] + noise),
    TWO_BRIDGED("C3 and C4", (x, c, i, noise) -> c == 5 ? x[4][i] + 0.3 * noise : x[c][i]),
    GAIN_OF_1000("stronger", (x, c, i, noise) -> 1000 * x[c][i]),
    GAIN_OF_A_HUNDREDTH("weaker", (x, c, i, noise) -> 0.01 * x[c][i]),
    NOISY_SITE("Cz is far noisier", (x, c, i, noise) -> x[c][i] + (c == 3 ? 80 * noise : 0));

    private final String words;
    private final Change change;

    Fault(String words, Change change) {
      this.words = words;
      this.change = change;
    }

    double[][] during(double[][] clean, int fromSecond, int toSecond) {
      Random random = new Random(1);
      double[][] spoiled = Arrays.stream(clean).map(double[]::clone).toArray(double[][]::new);
      for (int c = 0; c < clean.length; c++) {
        for (int i = fromSecond * RATE; i < toSecond * RATE; i++) {
          spoiled[c][i] = change.of(clean, c, i, random.nextGaussian());
        }
      }
      return spoiled;
    }
  }

  @ParameterizedTest
  @EnumSource
  void aFaultIsTurnedAwayAndNamedWithOrWithoutABaseline(Fault fault) {
    for (boolean calibrated : List.of(true, false)) {
      for (String person : UNSEEN) {
        List<WindowFeatures> windows = run(calibrated, fault.during(signal(person), 35, 60));

        assertThat(windows.subList(35, 59))
            .filteredOn(window -> window.status() == Status.UNFAMILIAR)
            .filteredOn(window -> window.detail().contains(fault.words))
            .as("%s: %s", person, windows.get(40).detail())
            .hasSizeGreaterThanOrEqualTo(22)
            .allMatch(window -> window.features().length == 0);
        assertThat(windows.subList(60, 69)).allMatch(window -> window.status() == Status.OK);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aBaselineOfJunkSpoilsTheSession(Fault fault) {
    List<WindowFeatures> windows = run(true, fault.during(signal("s07"), 5, 20));

    assertThat(windows.subList(35, 69))
        .allMatch(window -> window.status() == Status.UNFAMILIAR)
        .allMatch(window -> window.detail().contains("baseline"));
  }

  @Test
  void cleanSignalPasses() {
    List<WindowFeatures> windows =
        UNSEEN.stream().flatMap(person -> run(true, signal(person)).stream().skip(30)).toList();

    assertThat(windows)
        .filteredOn(window -> window.status() != Status.OK)
        .hasSizeLessThanOrEqualTo(windows.size() / 50);
  }

  private static List<WindowFeatures> run(boolean calibrated, double[][] microvolts) {
    Layout layout = Waves.layout(RATE, Site.HEADSET);
    double[] values = Arrays.stream(microvolts).flatMapToDouble(Arrays::stream).toArray();
    SampleBlock whole = SampleBlock.ofValues(0, 0, SECONDS * RATE, values);
    Model model = MODELS.computeIfAbsent(calibrated, ScreeningTest::train);
    List<WindowFeatures> windows = new ArrayList<>();
    new Session(
            new SessionInfo("h", "s", "p", false, layout),
            new SampleClock(0, 0),
            () -> List.of(whole))
        .accept(
            whole,
            session -> List.of(model),
            new SessionResults() {
              @Override
              public void bands(WindowStamp stamp, BandEnergies energies) {}

              @Override
              public void features(WindowStamp stamp, Model used, WindowFeatures features) {
                windows.add(features);
              }
            });
    return windows;
  }

  private static Model train(boolean calibrated) {
    List<Trial> rows =
        study().rows().stream().filter(row -> !UNSEEN.contains(row.participant())).toList();
    TrainingSettings settings =
        TrainingSettings.builder()
            .sites(Site.HEADSET)
            .calibrate(calibrated)
            .safeguards(new SafeguardSettings(false, true, 0))
            .build();
    return Training.train(new Study("eegmat", rows), settings, Feedback.NONE);
  }

  /** Shape [the headset's sites][samples], at rest. */
  private static double[][] signal(String person) {
    return SIGNALS.computeIfAbsent(person, ScreeningTest::read);
  }

  private static double[][] read(String person) {
    double[][] microvolts = new double[Site.HEADSET.size()][SECONDS * RATE];
    try (Recording recording = study().baselinesOf(person).get(0).source().open(Feedback.NONE)) {
      Layout layout = recording.info().layout();
      int[] channels = layout.channelsOf(Site.HEADSET);
      for (int at = 0; at < SECONDS * RATE; ) {
        SampleBlock block = recording.next();
        for (int i = 0; i < block.length() && at < SECONDS * RATE; i++, at++) {
          for (int c = 0; c < channels.length; c++) {
            microvolts[c][at] =
                layout.channels().get(channels[c]).microvolts(block.stored(channels[c], i));
          }
        }
      }
    }
    return microvolts;
  }

  private static Study study() {
    return StudyTable.read(
        Checkout.recording("eegmat/study.csv"), ReadOptions.NONE, StudyTable.LABEL, Feedback.NONE);
  }
}
