package org.affectstream.core.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.base.InputException;
import org.affectstream.core.testing.RecipesReference;
import org.junit.jupiter.api.Test;

class FilterBankTest {
  @Test
  void responsesMatchSciPy() {
    for (JsonNode expected : RecipesReference.get("responses")) {
      Band band = Band.of(expected.get("low").asDouble(), expected.get("high").asDouble());
      double rate = expected.get("rate").asDouble();
      double[] hz = RecipesReference.vector(expected.get("hz"));
      RecipesReference.assertClose(
          Arrays.stream(hz).map(f -> BandPass.chebyshev(band, rate, f)).toArray(),
          expected.get("chebyshev"),
          1e-8);
      RecipesReference.assertClose(
          Arrays.stream(hz).map(f -> BandPass.butterworth(band, rate, f)).toArray(),
          expected.get("butterworth"),
          1e-8);
    }
  }

  @Test
  void sinesGiveTheirCovarianceInTheirOwnBandAtAnyRate() {
    FilterBank bank = new FilterBank(List.of(Band.of(8.5, 12.5), Band.of(16.5, 20.5)));
    for (double rate : new double[] {128, 250, 512.5}) {
      Window window = sines(rate);
      assertThat(bank.covariances(window))
          .containsExactly(new double[] {200, 50, 50, 0, 0, 0}, within(4.0));
      assertThat(bank.powers(window)).containsExactly(new double[] {200, 50, 0, 0}, within(4.0));
    }
  }

  @Test
  void refusesABandThatTheRateCannotHold() {
    assertThatThrownBy(() -> new FilterBank(List.of(Band.GAMMA)).powers(sines(64)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("gamma band needs a rate of at least 99 Hz");
  }

  /** Amplitudes of 20 and 10 µV at 10.5 Hz, 60 degrees apart. */
  private static Window sines(double rate) {
    double[][] signal = new double[2][(int) (2 * rate)];
    Arrays.setAll(signal[0], i -> 20 * Math.sin(21 * Math.PI * i / rate));
    Arrays.setAll(signal[1], i -> 10 * Math.sin(21 * Math.PI * i / rate + Math.PI / 3));
    return Window.of(rate, Site.listOf("O1", "O2"), signal);
  }
}
