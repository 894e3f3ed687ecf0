package org.affectstream.core.audience;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.affectstream.core.math.Matrices;
import org.jspecify.annotations.Nullable;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The inter-subject correlation of one scene: how much two people's components correlate within a
 * stretch, averaged over the stretches and then over every two people.
 *
 * @param byPerson shape [people]: jackknife pseudo-values, whose mean is the correlation. Unlike
 *     each person's correlation with the rest they are nearly independent, so Student's t applies.
 *     Empty for two people
 * @param shifted shape [shifts]: the correlation again, with each person's stretches turned in a
 *     circle by that person's own random number of samples
 */
public record Synchrony(double mean, double[] byPerson, double[] shifted) {
  /*
   * A shift keeps each person's spectrum and their loud and quiet moments, and breaks only the timing
   * between people. Summing a pair's cross-spectra over the stretches and transforming back gives
   * their circular correlation at every lag at once, so a shift costs one look-up for each pair.
   */

  public static final int SHIFTS = 999;

  /**
   * A shift cuts each stretch in two, so the shifted correlations vary a little less than a true
   * one does by chance. The true variance was 1.05 to 1.18 times theirs on real and made-up EEG,
   * and without this factor a corrected p was under 0.05 in 7 null rooms of 100.
   */
  private static final double WIDENING = Math.sqrt(1.12);

  private static final int LENGTH = Waveforms.LENGTH;
  private static final DoubleFFT_1D FFT = new DoubleFFT_1D(LENGTH);

  /**
   * The form in which a stretch is kept: the spectrum of the waveform at zero mean and unit norm,
   * packed as JTransforms does. Null for a constant waveform.
   *
   * @param waveform shape [{@link Waveforms#LENGTH}]
   */
  public static float @Nullable [] spectrum(double[] waveform) {
    double[] centred = centred(waveform);
    double norm = Math.sqrt(Matrices.dot(centred, centred));
    if (!(norm > 0)) {
      return null;
    }
    FFT.realForward(centred);
    float[] spectrum = new float[LENGTH];
    for (int k = 0; k < LENGTH; k++) {
      spectrum[k] = (float) (centred[k] / norm);
    }
    return spectrum;
  }

  /**
   * @param people at least two, each of shape [stretches][LENGTH] from {@link #spectrum}, with null
   *     for a stretch that the person lacks
   */
  public static Synchrony of(List<float[][]> people, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int[][] shifts = new int[people.size()][];
    Arrays.setAll(shifts, person -> random.ints(SHIFTS, 0, LENGTH).toArray());
    return of(people, shifts);
  }

  /**
   * @param shifts shape [people][shifts], in samples
   */
  static Synchrony of(List<float[][]> people, int[][] shifts) {
    int count = people.size();
    double pairs = count * (count - 1) / 2.0;
    double[] withOthers = new double[count];
    double[] shifted = new double[shifts[0].length];
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < a; b++) {
        double[] byLag = correlations(people.get(a), people.get(b));
        withOthers[a] += byLag[0];
        withOthers[b] += byLag[0];
        for (int s = 0; s < shifted.length; s++) {
          shifted[s] += byLag[Math.floorMod(shifts[b][s] - shifts[a][s], LENGTH)] / pairs;
        }
      }
    }
    double total = Arrays.stream(withOthers).sum() / 2;
    double mean = total / pairs;
    double[] byPerson = new double[count > 2 ? count : 0];
    Arrays.setAll(
        byPerson,
        person ->
            count * mean - (count - 1) * (total - withOthers[person]) / (pairs - (count - 1)));
    return new Synchrony(mean, byPerson, shifted);
  }

  /** The share of arrangements, the true one among them, that correlate at least as much. */
  public double p() {
    return p(mean, shifted);
  }

  /**
   * Shape [scenes]: each one's p, corrected for their number. A scene is compared with the best of
   * all scenes under each shift, in units of each one's own spread.
   */
  public static double[] correctedP(List<Synchrony> scenes) {
    double[] best = new double[SHIFTS];
    Arrays.fill(best, Double.NEGATIVE_INFINITY);
    double[] scores = new double[scenes.size()];
    for (int i = 0; i < scores.length; i++) {
      double[] shifted = scenes.get(i).shifted;
      double spread = Math.sqrt(Matrices.dot(shifted, shifted) / SHIFTS) + Double.MIN_NORMAL;
      scores[i] = scenes.get(i).mean / spread;
      Arrays.setAll(best, s -> Math.max(best[s], shifted[s] / spread));
    }
    return Arrays.stream(scores).map(score -> p(score, best)).toArray();
  }

  static double[] centred(double[] waveform) {
    double sum = 0;
    for (double value : waveform) {
      sum += value;
    }
    double[] centred = new double[waveform.length];
    for (int i = 0; i < centred.length; i++) {
      centred[i] = waveform[i] - sum / waveform.length;
    }
    return centred;
  }

  private static double p(double observed, double[] shifted) {
    return (1.0 + Arrays.stream(shifted).filter(value -> WIDENING * value >= observed).count())
        / (1 + shifted.length);
  }

  /** Shape [LENGTH]: at each lag, the mean over shared stretches of the sum of a[t + lag] b[t]. */
  private static double[] correlations(float[][] first, float[][] second) {
    double[] cross = new double[LENGTH];
    int shared = 0;
    for (int stretch = 0; stretch < first.length; stretch++) {
      float[] a = first[stretch];
      float[] b = second[stretch];
      if (a != null && b != null) {
        shared++;
        cross[1] += a[1] * b[1]; // The highest frequency is real, and is packed here.
        for (int k = 2; k < LENGTH; k += 2) {
          cross[k] += a[k] * b[k] + a[k + 1] * b[k + 1];
          cross[k + 1] += a[k + 1] * b[k] - a[k] * b[k + 1];
        }
      }
    }
    FFT.realInverse(cross, true);
    return Matrices.scaled(cross, 1.0 / Math.max(1, shared));
  }
}
