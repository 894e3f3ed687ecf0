package org.affectstream.core.signal;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jtransforms.fft.DoubleFFT_1D;

/** Turns windows of one length and rate into spectra. Safe to share between threads. */
final class SpectrumPlan {
  /*
   * Offset, slope and mains hum are fitted by least squares and subtracted before the taper. The
   * taper alone would not do for hum: gamma ends 1.5 Hz below 50 Hz, three bins of a 2 s window,
   * where a Tukey window still leaks about 1 % of the power. The four shapes are made orthonormal
   * once, so the fit is four dot products.
   *
   * Results must have the same bits on every JDK: the tables come from StrictMath, sums run in
   * index order, and JTransforms builds its own tables in pure Java.
   */

  private static final double TAPERED_FRACTION = 0.25;

  /** Senders choose the rate, so the cache must not grow with what they send. */
  private static final int PLANS_KEPT = 64;

  private record Key(int length, double rate, double mains) {}

  private static final Map<Key, SpectrumPlan> PLANS = new ConcurrentHashMap<>();

  private final int length;
  private final double binHz;
  private final DoubleFFT_1D fft;

  /** Shape [4][length]: offset, slope, and the hum's cosine and sine (zero when out of range). */
  private final double[][] shapes;

  /** Shape [length]; it carries the scaling to one-sided power. */
  private final double[] taper;

  static SpectrumPlan of(int length, double rate, double mains) {
    Key key = new Key(length, rate, mains);
    SpectrumPlan plan = PLANS.get(key);
    if (plan == null) {
      if (PLANS.size() >= PLANS_KEPT) {
        PLANS.clear();
      }
      plan = PLANS.computeIfAbsent(key, SpectrumPlan::new);
    }
    return plan;
  }

  private SpectrumPlan(Key key) {
    length = key.length();
    binHz = key.rate() / length;
    fft = new DoubleFFT_1D(length);
    shapes = shapes(key);
    taper = scaledTukey(length);
  }

  Spectrum transform(double[] microvolts) {
    double[] offset = shapes[0];
    double[] slope = shapes[1];
    double[] cosine = shapes[2];
    double[] sine = shapes[3];
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    for (int i = 0; i < length; i++) {
      double value = microvolts[i];
      a += value * offset[i];
      b += value * slope[i];
      c += value * cosine[i];
      d += value * sine[i];
    }
    double[] packed = new double[length];
    for (int i = 0; i < length; i++) {
      packed[i] =
          (microvolts[i] - (a * offset[i] + b * slope[i] + c * cosine[i] + d * sine[i])) * taper[i];
    }
    fft.realForward(packed);
    return unpack(packed, (c * c + d * d) / length);
  }

  /** JTransforms keeps the last bin's odd part in the slot of the first bin's imaginary part. */
  private Spectrum unpack(double[] packed, double humPower) {
    int last = length / 2;
    double[] re = new double[last + 1];
    double[] im = new double[last + 1];
    double unpaired = Math.sqrt(0.5); // 0 Hz and the Nyquist bin have no negative twin
    re[0] = packed[0] * unpaired;
    for (int k = 1; k < last; k++) {
      re[k] = packed[2 * k];
      im[k] = packed[2 * k + 1];
    }
    if (length % 2 == 0) {
      re[last] = packed[1] * unpaired;
    } else {
      re[last] = packed[length - 1];
      im[last] = packed[1];
    }
    return new Spectrum(re, im, binHz, humPower);
  }

  private static double[][] shapes(Key key) {
    int length = key.length();
    boolean humInRange = key.mains() + 1 < key.rate() / 2;
    double[][] shapes = new double[4][length];
    for (int i = 0; i < length; i++) {
      double phase = 2 * Math.PI * key.mains() * i / key.rate();
      shapes[0][i] = 1;
      shapes[1][i] = i;
      shapes[2][i] = StrictMath.cos(phase);
      shapes[3][i] = StrictMath.sin(phase);
    }
    for (int s = 0; s < shapes.length; s++) {
      if (s >= 2 && !humInRange) {
        Arrays.fill(shapes[s], 0);
        continue;
      }
      for (int earlier = 0; earlier < s; earlier++) {
        double overlap = dot(shapes[s], shapes[earlier]);
        for (int i = 0; i < length; i++) {
          shapes[s][i] -= overlap * shapes[earlier][i];
        }
      }
      double norm = Math.sqrt(dot(shapes[s], shapes[s]));
      for (int i = 0; i < length; i++) {
        shapes[s][i] /= norm;
      }
    }
    return shapes;
  }

  /** The periodic Tukey window, as SciPy's {@code get_window} gives it, times the power scaling. */
  private static double[] scaledTukey(int length) {
    double[] taper = new double[length];
    double edge = TAPERED_FRACTION * length / 2;
    for (int i = 0; i < length; i++) {
      int inward = Math.min(i, length - i);
      taper[i] = inward >= edge ? 1 : 0.5 * (1 - StrictMath.cos(Math.PI * inward / edge));
    }
    double scale = Math.sqrt(2 / (length * dot(taper, taper)));
    for (int i = 0; i < length; i++) {
      taper[i] *= scale;
    }
    return taper;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
