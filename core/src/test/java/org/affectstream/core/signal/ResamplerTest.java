package org.affectstream.core.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ResamplerTest {
  private static double waves(double seconds) {
    return 20 * Math.cos(2 * Math.PI * 10 * seconds + 0.3)
        + 5 * Math.cos(2 * Math.PI * 37 * seconds - 0.2);
  }

  private static Window window(double rate, int length, DoubleUnaryOperator signal) {
    double[] samples = new double[length];
    Arrays.setAll(samples, i -> signal.applyAsDouble(i / rate));
    return Window.of(rate, Site.listOf("Cz"), new double[][] {samples});
  }

  private static double worstError(double[] at200Hz, int margin) {
    return IntStream.range(margin, at200Hz.length - margin)
        .mapToDouble(i -> Math.abs(at200Hz[i] - waves(i / 200.0)))
        .max()
        .orElseThrow();
  }

  @Test
  void keepsTheWaveformFromAnyRateRightUpToTheEdges() {
    for (double rate : new double[] {128, 160, 200, 250, 500, 512, 1000.5}) {
      Window window = window(rate, (int) (2 * rate), ResamplerTest::waves);
      double[] resampled = Resampler.unfiltered().resample(window, 400)[0];
      assertThat(worstError(resampled, 5)).as("from %s Hz", rate).isLessThan(0.6);
      assertThat(worstError(resampled, 1)).as("edges, from %s Hz", rate).isLessThan(2);
    }
  }

  @Test
  void dropsOffsetDriftHumAndWhatTheNewRateCannotHold() {
    Window window =
        window(
            512,
            1024,
            t ->
                waves(t)
                    + 60_000
                    + 300 * t
                    + 100 * Math.sin(2 * Math.PI * 50 * t + 1)
                    + 100 * Math.sin(2 * Math.PI * 60 * t + 2)
                    + 10 * Math.cos(2 * Math.PI * 170 * t));
    assertThat(worstError(Resampler.unfiltered().resample(window, 400)[0], 5)).isLessThan(0.6);
  }

  @Test
  void bandPassHalvesTheAmplitudeAtItsEdge() {
    Window window = window(500, 2000, t -> 10 * Math.cos(2 * Math.PI * 40 * t));
    double[] resampled = Resampler.bandPass(Band.of(1, 40)).resample(window, 800)[0];
    assertThat(resampled[400]).isCloseTo(5, within(0.05));
  }
}
