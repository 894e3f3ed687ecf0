package org.affectstream.producer.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.signal.Quality;
import org.affectstream.core.signal.SampleBuffer;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.signal.Windowing;
import org.affectstream.core.study.Study;
import org.affectstream.producer.play.Playable;
import org.affectstream.producer.play.Player;
import org.affectstream.producer.testing.Collected;
import org.affectstream.schemas.avro.Marker;
import org.junit.jupiter.api.Test;

class SimulatorTest {
  private static final int SECOND = 512;

  private static Collected play(Playable headset, double seconds) {
    Collected sent = new Collected();
    try (Player player = new Player(List.of(headset), sent)) {
      player.play(seconds, Player.FULL_SPEED);
    }
    return sent;
  }

  private static SampleBuffer signal(Playable headset, double seconds) {
    return Collected.buffer(play(headset, seconds).chunks());
  }

  private static SimulatedHeadset person(String participant, long seed) {
    return new SimulatedHeadset("h", participant, seed);
  }

  @Test
  void theSeedAndTheParticipantDecideTheSignal() {
    double[] signal = signal(person("a", 1), 1).window(0, SECOND).microvolts(0);

    assertThat(signal(person("a", 1), 1).window(0, SECOND).microvolts(0)).isEqualTo(signal);
    assertThat(signal(person("a", 2), 1).window(0, SECOND).microvolts(0)).isNotEqualTo(signal);
    assertThat(signal(person("b", 1), 1).window(0, SECOND).microvolts(0)).isNotEqualTo(signal);
  }

  @Test
  void restsFor30SecondsThenChangesEmotionEverySix() {
    List<Marker> trials = play(person("a", 1), 48).markers();

    assertThat(trials)
        .extracting(Marker::getSample)
        .containsExactly(0L, 30L * SECOND, 36L * SECOND, 42L * SECOND);
    assertThat(trials.get(0).getLabel()).isEqualTo("baseline");
    assertThat(trials.subList(1, 4))
        .extracting(Marker::getValence)
        .containsExactlyInAnyOrder(1.0, 0.0, -1.0);
  }

  @Test
  void frontalAlphaLeansAwayFromTheValence() {
    for (SimulatedHeadset headset : SimulatedPeople.headsets(4, 7)) {
      Collected sent = play(headset, 84);
      SampleBuffer signal = Collected.buffer(sent.chunks());
      Map<String, Double> asymmetry = new HashMap<>();
      for (Marker trial : sent.markers()) {
        Window window = signal.window(trial.getSample(), 6 * SECOND);
        double ratio = window.spectra()[0].power(8, 13) / window.spectra()[1].power(8, 13);
        asymmetry.merge(trial.getLabel(), Math.log(ratio) / 3, Double::sum);
      }
      assertThat(asymmetry.get("happy")).isLessThan(asymmetry.get("neutral") - 0.4);
      assertThat(asymmetry.get("sad")).isGreaterThan(asymmetry.get("neutral") + 0.4);
    }
  }

  @Test
  void hasAlphaAtTheBackAndBlinksAtTheFrontAndNoFaults() {
    List<Window> windows =
        signal(person("a", 1), 60).window(0, 60 * SECOND).cut(new Windowing(2, 2));

    assertThat(windows).allMatch(window -> window.fault() == Quality.GOOD);
    assertThat(windows)
        .allMatch(window -> window.spectra()[6].power(8, 13) > window.spectra()[6].power(13, 30));
    assertThat(windows).allMatch(window -> window.traces().get(6).quality() == Quality.GOOD);
    assertThat(windows).allMatch(window -> window.spectra()[6].humPower() > 1);
    assertThat(
            windows.stream()
                .filter(window -> window.traces().get(0).quality() == Quality.BLINK)
                .count())
        .isBetween(2L, 12L);
  }

  @Test
  void theBackgroundHasEqualPowerInEachOctave() {
    PinkNoise noise = new PinkNoise(new SplittableRandom(1));
    double[] samples = DoubleStream.generate(noise::next).limit(200 * SECOND).toArray();
    List<Window> windows =
        Window.of(SECOND, Site.listOf("Cz"), new double[][] {samples}).cut(new Windowing(4, 4));

    double[] octaves =
        DoubleStream.of(1, 2, 4, 8, 16)
            .map(
                low ->
                    windows.stream()
                        .mapToDouble(window -> window.spectra()[0].power(low, 2 * low))
                        .sum())
            .toArray();

    assertThat(
            Arrays.stream(octaves).max().orElseThrow() / Arrays.stream(octaves).min().orElseThrow())
        .isLessThan(1.5);
    assertThat(Math.sqrt(Arrays.stream(samples).map(x -> x * x).average().orElseThrow()))
        .isCloseTo(1, within(0.3));
  }

  @Test
  void aLoosenedElectrodeIsOffForJustThoseSamples() {
    SimulatedHeadset headset = person("a", 1);
    headset.loosen(Site.of("C3"), 1000.0 / SECOND, 3);
    SampleBuffer signal = signal(headset, 5);

    assertThat(signal.window(0, 1000).fault()).isEqualTo(Quality.GOOD);
    assertThat(signal.window(1, 1000).traces())
        .filteredOn(trace -> trace.fault() == Quality.LEAD_OFF)
        .extracting(trace -> trace.channel().name())
        .containsExactly("C3");
    assertThat(signal.window(3 * SECOND, SECOND).fault()).isEqualTo(Quality.GOOD);
  }

  @Test
  void theStudyIsSimulatedAndHasBaselinesAndValences() {
    Study study = SimulatedPeople.study(3, 1);

    assertThat(study.participants())
        .hasSize(3)
        .allMatch(person -> study.baselinesOf(person).size() == 1);
    assertThat(study.classes()).containsExactly("happy", "neutral", "sad");
    assertThat(study.trials()).hasSize(27).allMatch(trial -> trial.valence() != null);
    assertThat(study.rows().get(0).source().open(Feedback.NONE).info().simulated()).isTrue();
  }

  @Test
  void premadeSignalGoesOnWithoutAGap() {
    SampleBuffer signal = signal(SimulatedPeople.premadeHeadsets(1, 1).get(0), 100);

    assertThat(signal.window(0, 100 * SECOND)).isNotNull();
    assertThat(signal.window(84 * SECOND, SECOND).microvolts(0))
        .isEqualTo(signal.window(30 * SECOND, SECOND).microvolts(0));
  }
}
