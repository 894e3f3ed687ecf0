package org.affectstream.core.signal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FftTest {
  @Test
  void everyShortLengthMatchesJTransforms() {
    IntStream.rangeClosed(1, 260).forEach(this::everyBinOfEverySignalMatchesJTransforms);
  }

  @ParameterizedTest
  @ValueSource(
      ints = {338, 440, 500, 512, 600, 1000, 1001, 1024, 1031, 2000, 4096, 8190, 10_000, 20_014})
  void everyBinOfEverySignalMatchesJTransforms(int length) {
    double[][] signals = noise(BatchFft.SLOTS + 1, length);
    Fft.Bins bins = new Fft(length, length / 2 + 1).transform(signals.length, i -> signals[i]);

    DoubleFFT_1D oracle = new DoubleFFT_1D(length);
    double worst = 0;
    for (int i = 0; i < signals.length; i++) {
      double[] expected = new double[2 * length];
      for (int n = 0; n < length; n++) {
        expected[2 * n] = signals[i][n];
      }
      oracle.complexForward(expected);
      for (int k = 0; k <= length / 2; k++) {
        worst = Math.max(worst, Math.abs(bins.re()[i][k] - expected[2 * k]));
        worst = Math.max(worst, Math.abs(bins.im()[i][k] - expected[2 * k + 1]));
      }
    }
    assertThat(worst).as("length %d", length).isLessThan(1e-11);
  }

  @ParameterizedTest
  @ValueSource(ints = {64, 125, 250, 273, 500, 1000, 1024})
  void askingForFewerBinsChangesNoneOfThem(int length) {
    double[][] signal = noise(1, length);
    Fft.Bins all = new Fft(length, length / 2 + 1).transform(1, i -> signal[i]);
    for (int bins = 1; bins <= length / 2; bins++) {
      Fft.Bins lowest = new Fft(length, bins).transform(1, i -> signal[i]);

      assertThat(lowest.re()[0]).isEqualTo(Arrays.copyOf(all.re()[0], bins));
      assertThat(lowest.im()[0]).isEqualTo(Arrays.copyOf(all.im()[0], bins));
    }
  }

  /** The flag makes Math.sin and its kin give another JDK's bits. */
  @Test
  void theBitsDoNotDependOnTheJdksSines() throws Exception {
    Process other =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+IgnoreUnrecognizedVMOptions",
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:-UseLibmIntrinsic",
                "-cp",
                System.getProperty("java.class.path"),
                Bits.class.getName())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();

    assertThat(other.getInputStream())
        .asString(StandardCharsets.UTF_8)
        .isEqualToIgnoringNewLines(Bits.hashes());
  }

  static final class Bits {
    public static void main(String[] arguments) {
      System.out.println(hashes());
    }

    static String hashes() {
      StringBuilder hashes = new StringBuilder();
      for (int rate : new int[] {125, 128, 250, 257, 500, 512, 1000, 5000}) {
        double[][] signal = noise(1, 2 * rate);
        Spectrum spectrum = SpectrumPlan.of(2 * rate, rate, 50).transform(signal)[0];
        double[] resampled = Resampler.unfiltered().resample(signal[0], rate, 400);
        hashes.append(
            rate
                + " Hz: "
                + Arrays.deepHashCode(new double[][] {spectrum.re(), spectrum.im(), resampled})
                + "; ");
      }
      return hashes.toString();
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
