package org.affectstream.core.signal;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * {@link Resampler#unfiltered} with the last bits that release 0.1.0 gave, through JTransforms. Its
 * FG-HANet checkpoints are named by a hash of those bits, and nothing else should use this.
 */
public final class FirstResampler {
  private record Shape(int length, double rate, int newLength) {}

  private record Plan(double[][] unwanted, DoubleFFT_1D forward, DoubleFFT_1D inverse) {}

  private static final PlanCache<Shape, Plan> PLANS =
      new PlanCache<>(
          shape ->
              new Plan(
                  Resampler.unwanted(shape.length(), shape.rate()),
                  new DoubleFFT_1D(2L * shape.length()),
                  new DoubleFFT_1D(2L * shape.newLength())));

  private FirstResampler() {}

  /** Shape [channels][newLength], in µV. */
  public static double[][] resample(Window window, int newLength) {
    Plan plan = PLANS.get(new Shape(window.length(), window.rate(), newLength));
    double stretch = (double) newLength / window.length();
    double[][] resampled = new double[window.channelCount()][];
    for (int c = 0; c < resampled.length; c++) {
      double[] spectrum = Resampler.mirrored(window.microvolts(c), plan.unwanted());
      plan.forward().realForward(spectrum);
      double[] result = new double[2 * newLength];
      for (int i = 2; i < 2 * Math.min(window.length(), newLength); i++) {
        result[i] = stretch * spectrum[i];
      }
      plan.inverse().realInverse(result, true);
      resampled[c] = Arrays.copyOf(result, newLength);
    }
    return resampled;
  }
}
