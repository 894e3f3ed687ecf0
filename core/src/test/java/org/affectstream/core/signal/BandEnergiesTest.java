package org.affectstream.core.signal;

import static org.affectstream.core.testing.Waves.sine;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.core.type.TypeReference;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.affectstream.core.base.Json;
import org.affectstream.core.testing.Waves;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BandEnergiesTest {
  private static final int ALPHA = Band.CLASSIC.indexOf(Band.ALPHA);
  private static final int GAMMA = Band.CLASSIC.indexOf(Band.GAMMA);
  private static final Layout PAIR = Waves.layout(512, Site.listOf("Fp1", "Fp2"));

  record Reference(double rate, double[] microvolts, double[] power) {}

  @Test
  void powerAgreesWithSciPysPeriodogram() throws IOException {
    List<Reference> references =
        Json.MAPPER.readValue(
            getClass().getResource("/reference/band_power.json").openStream(),
            new TypeReference<>() {});
    assertThat(references).hasSize(4);
    for (Reference reference : references) {
      Window window =
          Window.of(reference.rate(), Site.listOf("Cz"), new double[][] {reference.microvolts()});
      double[][] power = BandEnergies.of(window).power();

      for (int b = 0; b < power.length; b++) {
        assertThat(power[b][0]).isCloseTo(reference.power()[b], withinPercentage(1e-7));
      }
    }
  }

  @Test
  void aLargeOffsetChangesNothing() {
    BandEnergies energies = energies(PAIR, (c, t) -> sine(20, 10, t) + c * 60_000);
    assertThat(energies.power()[ALPHA][0]).isCloseTo(200, withinPercentage(1));
    for (double[] band : energies.power()) {
      assertThat(band[1]).isCloseTo(band[0], withinPercentage(1e-4));
    }
  }

  @Test
  void entropyAndAsymmetryFollowTheirClosedForms() {
    BandEnergies energies = energies(PAIR, (c, t) -> sine(20 * (c + 1), 10, t));
    assertThat(energies.entropy(ALPHA, 0)).isCloseTo(4.07, within(0.01));
    assertThat(energies.entropy(ALPHA, 1) - energies.entropy(ALPHA, 0))
        .isCloseTo(Math.log(2), within(1e-9));
    assertThat(energies.asymmetry(ALPHA, 0, 1).orElseThrow()).isCloseTo(-Math.log(4), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"50,50,HUM", "60,60,HUM", "50,50.02,HUM", "50,60,WRONG_MAINS"})
  void humOfFiveThousandSquareMicrovoltsStaysOutOfGamma(double mains, double hum, Quality quality) {
    Layout layout = new Layout(512, PAIR.channels(), mains);
    BandEnergies energies = energies(layout, (c, t) -> sine(20, 10, t) + c * sine(100, hum, t));
    assertThat(energies.power()[GAMMA][1]).isLessThan(1);
    assertThat(energies.quality()).containsExactly(Quality.GOOD, quality);
  }

  @Test
  void humAtFiftyIsNamedWhenTheMainsIsSixty() {
    BandEnergies energies =
        energies(
            new Layout(512, PAIR.channels(), 60), (c, t) -> sine(20, 10, t) + sine(100, 50, t));
    assertThat(energies.quality()).containsOnly(Quality.WRONG_MAINS);
  }

  @ParameterizedTest
  @CsvSource({
    "0,FLAT",
    "12.5,FLAT",
    "1e5,RAILED",
    "-1e5,RAILED",
    "NaN,NON_FINITE",
    "Infinity,NON_FINITE",
    "1e300,NON_FINITE"
  })
  void anUnusableChannelIsNamedAndGivesOnlyFiniteNumbers(double value, Quality quality) {
    BandEnergies energies = energies(PAIR, (c, t) -> c == 0 ? sine(20, 10, t) : value);
    assertThat(energies.quality()).containsExactly(Quality.GOOD, quality);
    for (int b = 0; b < Band.CLASSIC.size(); b++) {
      assertThat(energies.power()[b][1]).isFinite();
      assertThat(energies.entropy(b, 1)).isFinite();
      assertThat(energies.asymmetry(b, 0, 1)).isEmpty();
    }
  }

  @Test
  void oneTouchOfTheLimitIsNotRailedButARunIs() {
    BandEnergies energies =
        energies(PAIR, (c, t) -> t >= 1 && t < 1 + (c == 0 ? 0.001 : 0.03) ? 1e5 : sine(20, 10, t));
    assertThat(energies.quality().get(0).usable()).isTrue();
    assertThat(energies.quality().get(1)).isEqualTo(Quality.RAILED);
  }

  @Test
  void aRunAtTheLimitIsFoundWhereverItLies() {
    Channel channel = PAIR.channels().get(0);
    for (int length = 8; length <= 12; length++) {
      for (int start = 0; start + length <= 64; start++) {
        double[] microvolts = new Random(start).doubles(64).toArray();
        Arrays.fill(microvolts, start, start + length, -1e5);
        // 20 ms are 10.24 samples.
        assertThat(Faults.of(microvolts, channel, 512, false, false))
            .isEqualTo(length > 10 ? Quality.RAILED : Quality.GOOD);
      }
    }
  }

  @Test
  void halfASecondOfStandstillIsFoundWhereverItLies() {
    Channel channel = PAIR.channels().get(0);
    for (int length = 62; length <= 64; length++) {
      for (int start = 0; start + length <= 250; start++) {
        double[] microvolts = new Random(start).doubles(250).toArray();
        Arrays.fill(microvolts, start, start + length, 7);
        assertThat(Faults.of(microvolts, channel, 125, false, false))
            .isEqualTo(length > 62.5 ? Quality.FLAT : Quality.GOOD);
      }
    }
  }

  @Test
  void blinksAndMuscleAreFlags() {
    BandEnergies energies =
        energies(
            PAIR,
            (c, t) ->
                sine(20, 10, t)
                    + (c == 0 ? 150 * Math.exp(-Math.pow((t - 1) / 0.1, 2)) : sine(20, 40, t)));
    assertThat(energies.quality()).containsExactly(Quality.BLINK, Quality.MUSCLE);
  }

  private static BandEnergies energies(Layout layout, DoubleBinaryOperator microvolts) {
    SampleBuffer buffer = new SampleBuffer(layout);
    buffer.add(Waves.block(layout, 0, 2, microvolts));
    return BandEnergies.of(buffer.window(0, 1024));
  }
}
