package org.affectstream.core.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.jtransforms.fft.DoubleFFT_1D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BatchFftTest {
  @ParameterizedTest
  @ValueSource(ints = {512, 1024, 2048, 4096})
  void everyBinOfEverySlotMatchesJTransforms(int length) {
    double[][] signals = noise(BatchFft.SLOTS, length);
    double[][] re = new double[signals.length][length / 2 + 1];
    double[][] im = new double[signals.length][length / 2 + 1];
    BatchFft batch = new BatchFft(length);
    for (int slot = 0; slot < signals.length; slot++) {
      batch.load(slot, signals[slot]);
    }
    batch.transform();
    batch.read(re, im);

    for (int slot = 0; slot < signals.length; slot++) {
      double[] expected = Arrays.copyOf(signals[slot], 2 * length);
      new DoubleFFT_1D(length).realForwardFull(expected);
      for (int k = 0; k <= length / 2; k++) {
        assertThat(re[slot][k]).isCloseTo(expected[2 * k], within(1e-11));
        assertThat(im[slot][k]).isCloseTo(expected[2 * k + 1], within(1e-11));
      }
    }
  }

  @Test
  void aSpectrumHasTheSameBitsAloneAndAmongBrokenChannels() {
    double[][] signals = noise(11, 1024);
    Arrays.fill(signals[2], Double.NaN);
    signals[9][5] = Double.POSITIVE_INFINITY;
    SpectrumPlan plan = SpectrumPlan.of(1024, 512, 50);
    Spectrum[] together = plan.transform(signals);

    for (int c : new int[] {1, 3, 7, 8, 10}) {
      Spectrum alone = plan.transform(new double[][] {signals[c]})[0];
      assertThat(alone.power(1, 45)).isPositive().isFinite();
      assertThat(together[c].re()).containsExactly(alone.re());
      assertThat(together[c].im()).containsExactly(alone.im());
    }
  }

  private static double[][] noise(int count, int length) {
    Random random = new Random(length);
    double[][] signals = new double[count][];
    Arrays.setAll(signals, unused -> random.doubles(length, -1, 1).toArray());
    return signals;
  }
}
