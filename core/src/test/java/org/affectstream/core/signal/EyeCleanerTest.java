package org.affectstream.core.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.affectstream.core.base.InputException;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.study.Study;
import org.affectstream.core.testing.PlantedStudy;
import org.junit.jupiter.api.Test;

class EyeCleanerTest {
  /** How much of a blink reaches each of the headset's sites. */
  private static final double[] SPREAD = {1, 0.95, 0.4, 0.15, 0.1, 0.1, 0.02, 0.02};

  private static final Windowing WINDOWS = new Windowing(2, 1);

  private static Study person(long seed, double rate) {
    return new PlantedStudy()
        .people(1)
        .rate(rate)
        .seed(seed)
        .baselineSeconds(30)
        .trials(1, 30)
        .plant("positive", Band.ALPHA, 6, "Fp1", "Fp2", "O1", "O2")
        .build();
  }

  /** A blink of 80 to 200 µV and 0.25 to 0.4 s, every 2 to 5 s. */
  private static Window withBlinks(Window clean, Random random) {
    double[][] signal = new double[SPREAD.length][];
    Arrays.setAll(signal, c -> clean.microvolts(c).clone());
    for (double start = 1; start < 29; start += 2 + 3 * random.nextDouble()) {
      double height = 80 + 120 * random.nextDouble();
      int length = (int) ((0.25 + 0.15 * random.nextDouble()) * clean.rate());
      for (int i = 0; i < length; i++) {
        double value = height * Math.pow(Math.sin(Math.PI * i / length), 2);
        for (int c = 0; c < signal.length; c++) {
          signal[c][(int) (start * clean.rate()) + i] += SPREAD[c] * value;
        }
      }
    }
    return clean.withMicrovolts(signal);
  }

  private static double power(List<Window> windows, int channel, Band band) {
    return windows.stream()
        .mapToDouble(window -> window.spectra()[channel].power(band.lowHz(), band.highHz()))
        .sum();
  }

  /** The power, over all sites, by which the windows differ from the truth. */
  private static double error(List<Window> windows, List<Window> truth) {
    double sum = 0;
    for (int w = 0; w < windows.size(); w++) {
      double[][] difference = new double[SPREAD.length][];
      for (int c = 0; c < difference.length; c++) {
        difference[c] = windows.get(w).microvolts(c).clone();
        Matrices.addScaled(difference[c], -1, truth.get(w).microvolts(c));
      }
      for (Trace trace : truth.get(w).withMicrovolts(difference).traces()) {
        sum += trace.spectrum().power(0, 50);
      }
    }
    return sum;
  }

  @Test
  void removesBlinksFromLaterSignalAndKeepsAlphaAtEverySite() {
    for (int seed = 1; seed <= 6; seed++) {
      Study study = person(seed, seed % 2 == 0 ? 512 : 128);
      Random random = new Random(seed);
      Window rest = withBlinks(PlantedStudy.signalOf(study.rows().get(0)), random);
      EyeCleaner cleaner = EyeCleaner.fit(new Baseline(List.of(rest)));
      Window later = PlantedStudy.signalOf(study.trials().get(1));
      List<Window> truth = later.cut(WINDOWS);
      List<Window> dirty = withBlinks(later, random).cut(WINDOWS);
      List<Window> cleaned = dirty.stream().map(cleaner).toList();

      assertThat(cleaner.removed()).isEqualTo(1);
      assertThat(error(cleaned, truth) / error(dirty, truth)).isLessThan(0.2);
      for (int c = 0; c < SPREAD.length; c++) {
        assertThat(power(cleaned, c, Band.ALPHA) / power(truth, c, Band.ALPHA)).isBetween(0.9, 1.1);
      }
    }
  }

  @Test
  void aBaselineWithoutBlinksChangesNothing() {
    Window rest = PlantedStudy.signalOf(person(1, 128).rows().get(0));
    assertThat(EyeCleaner.fit(new Baseline(List.of(rest))).apply(rest)).isSameAs(rest);
  }

  @Test
  void findsTheSameEyesWithTheChannelsReversedOrRepeated() {
    Window rest = withBlinks(PlantedStudy.signalOf(person(1, 128).rows().get(0)), new Random(1));
    double[] expected = EyeCleaner.fit(new Baseline(List.of(rest))).apply(rest).microvolts(0);
    Window singular = rest.select(new int[] {7, 7, 6, 5, 4, 3, 2, 1, 0});
    assertThat(EyeCleaner.fit(new Baseline(List.of(singular))).apply(singular).microvolts(8))
        .containsExactly(expected, within(0.1));
  }

  @Test
  void refusesSitesFarFromTheEyes() {
    assertThatThrownBy(() -> EyeCleaner.checkSites(Site.listOf("C3", "Cz", "C4")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("near the eyes");
  }
}
