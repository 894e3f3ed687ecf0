package org.affectstream.core.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.affectstream.core.math.Matrices;
import org.jspecify.annotations.Nullable;

/**
 * Brings a window's waveform to another rate, without state. Offset, slope and hum are taken out,
 * and nothing is tapered. Safe to share between threads.
 */
public final class Resampler {
  /*
   * The window is followed by its mirror image, which makes it periodic without a jump, so the FFT
   * needs no taper. The mirrors stand at the first sample and at the window's end, which are the
   * same instants at any rate. The spectrum is then cut or padded to the new length. What the mirror does
   * leave is a kink, whose error falls with the square of the distance from the window's ends.
   * A mirrored signal has a real, mirrored spectrum, so the forward FFT also serves as the inverse.
   *
   * A mirrored hum would no longer be one line, so it is fitted and subtracted first, along with
   * offset and slope. Both 50 and 60 Hz go, so that a waveform means the same in any country.
   */

  private static final double[] MAINS_HZ = {50, 60};

  private record Shape(int length, double rate, int newLength) {}

  /** {@code unwanted} is orthonormal, of shape [shapes][length]; {@code gains} is by bin. */
  private record Plan(double[][] unwanted, Fft forward, double[] gains, Fft inverse) {}

  private final PlanCache<Shape, Plan> plans;

  private Resampler(@Nullable Band band) {
    plans = new PlanCache<>(shape -> plan(shape, band));
  }

  /** Keeps every frequency that both rates can hold. Keep the instance: it caches its tables. */
  public static Resampler unfiltered() {
    return new Resampler(null);
  }

  /**
   * Also applies a 4th-order Butterworth band-pass, forward and backward, as designed for the new
   * rate, which must be more than twice the band's top.
   */
  public static Resampler bandPass(Band band) {
    return new Resampler(band);
  }

  /**
   * Shape [channels][newLength], in µV: the same stretch of time in that many samples, the first of
   * them at the time of the window's first.
   */
  public double[][] resample(Window window, int newLength) {
    double[][] microvolts = new double[window.channelCount()][];
    Arrays.setAll(microvolts, window::microvolts);
    return resample(microvolts, window.rate(), newLength);
  }

  double[] resample(double[] microvolts, double rate, int newLength) {
    return resample(new double[][] {microvolts}, rate, newLength)[0];
  }

  /** The same for signals of shape [any number][length]. */
  public double[][] resample(double[][] microvolts, double rate, int newLength) {
    Plan plan = plans.get(new Shape(microvolts[0].length, rate, newLength));
    double[] gains = plan.gains();
    double[][] spectra =
        plan.forward()
            .transform(microvolts.length, c -> mirrored(microvolts[c], plan.unwanted()))
            .re();
    return plan.inverse()
        .transform(spectra.length, c -> weighted(spectra[c], gains, newLength))
        .re();
  }

  /** The signal without the unwanted shapes, and then its mirror image. */
  static double[] mirrored(double[] microvolts, double[][] unwanted) {
    double[] samples = microvolts.clone();
    for (double[] shape : unwanted) {
      Matrices.addScaled(samples, -Matrices.dot(samples, shape), shape);
    }
    double[] mirrored = Arrays.copyOf(samples, 2 * samples.length);
    mirrored[samples.length] = samples[samples.length - 1];
    for (int i = 1; i < samples.length; i++) {
      mirrored[mirrored.length - i] = samples[i];
    }
    return mirrored;
  }

  /** Shape [2 × newLength]: the spectrum at the new rate, with its negative frequencies. */
  private static double[] weighted(double[] spectrum, double[] gains, int newLength) {
    double[] whole = new double[2 * newLength];
    for (int k = 1; k < gains.length; k++) {
      whole[k] = gains[k] * spectrum[k];
      whole[whole.length - k] = whole[k];
    }
    return whole;
  }

  private static Plan plan(Shape shape, @Nullable Band band) {
    double stretch = (double) shape.newLength() / shape.length();
    double binHz = shape.rate() / (2 * shape.length());
    double[] gains = new double[Math.min(shape.length(), shape.newLength())];
    for (int k = 1; k < gains.length; k++) {
      double gain =
          band == null ? 1 : BandPass.butterworth(band, shape.rate() * stretch, k * binHz);
      gains[k] = gain / (2 * shape.length());
    }
    return new Plan(
        unwanted(shape.length(), shape.rate()),
        new Fft(2 * shape.length(), gains.length),
        gains,
        new Fft(2 * shape.newLength(), shape.newLength()));
  }

  static double[][] unwanted(int length, double rate) {
    List<double[]> shapes = new ArrayList<>();
    addOrthonormal(shapes, length, i -> 1);
    addOrthonormal(shapes, length, i -> i);
    for (double mains : MAINS_HZ) {
      if (mains + 1 < rate / 2) {
        double step = 2 * Math.PI * mains / rate;
        addOrthonormal(shapes, length, i -> StrictMath.cos(step * i));
        addOrthonormal(shapes, length, i -> StrictMath.sin(step * i));
      }
    }
    return shapes.toArray(double[][]::new);
  }

  private static void addOrthonormal(
      List<double[]> shapes, int length, IntToDoubleFunction sample) {
    double[] shape = new double[length];
    Arrays.setAll(shape, sample);
    shapes.add(Matrices.orthonormal(shape, shapes));
  }
}
