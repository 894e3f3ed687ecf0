package org.affectstream.core.signal;

import java.util.Arrays;

/** Turns windows of one length and rate into spectra. Safe to share between threads. */
final class SpectrumPlan {
  /*
   * Offset and slope are fitted by least squares and subtracted before the taper. So is mains hum,
   * for which the taper alone would not do: gamma ends 1.5 Hz below 50 Hz, three bins of a 2 s
   * window, where a Tukey window still leaks about 1 % of the power. The four shapes are made
   * orthonormal once, so the fit is four dot products. About the window's middle each is even or
   * odd, which halves those.
   *
   * Where there is no hum, its fit is a piece of the signal, and taking that away costs accuracy in
   * the band beside it. So hum goes only if it stands out from the bins around it. That is known
   * after the FFT, which is linear: the spectra of the two hum shapes are subtracted then.
   *
   * Results must have the same bits on every JDK: all tables come from StrictMath, and sums run in
   * index order.
   */

  private static final double TAPERED_FRACTION = 0.25;

  /** Noise alone exceeds its neighbours' mean by this much in about 1 window of 1,000. */
  private static final double HUM_STANDS_OUT = 10;

  /** No band and no check looks higher, and the rest would only fill memory. */
  private static final double HIGHEST_HZ = 80;

  private record Key(int length, double rate, double mains) {}

  private static final PlanCache<Key, SpectrumPlan> PLANS = new PlanCache<>(SpectrumPlan::new);

  /** Reusing the FFT's input keeps it in the processor's cache. */
  private static final ThreadLocal<double[]> SCRATCH = ThreadLocal.withInitial(() -> new double[0]);

  /** A window's weights on the four shapes. */
  private record Fit(double offset, double slope, double cosine, double sine) {
    static final Fit NONE = new Fit(0, 0, 0, 0);
  }

  private final int length;
  private final int bins;
  private final double binHz;
  private final Fft fft;

  /** Shape [4][length]: offset, slope, and the hum's cosine and sine (zero when out of range). */
  private final double[][] shapes;

  /** Shape [length]; it carries the scaling to one-sided power. */
  private final double[] taper;

  private final double mains;
  private final Spectrum humCosine;
  private final Spectrum humSine;

  static SpectrumPlan of(int length, double rate, double mains) {
    return PLANS.get(new Key(length, rate, mains));
  }

  private SpectrumPlan(Key key) {
    length = key.length();
    binHz = key.rate() / length;
    bins = Math.min(length / 2, (int) (HIGHEST_HZ / binHz)) + 1;
    fft = new Fft(length);
    shapes = shapes(key);
    taper = scaledTukey(length);
    mains = key.mains();
    Fft.Bins hum = fft.transform(2, i -> detrendedAndTapered(shapes[2 + i], Fit.NONE), bins);
    humCosine = oneSided(hum.re()[0], hum.im()[0]);
    humSine = oneSided(hum.re()[1], hum.im()[1]);
  }

  /** The spectra of signals of shape [any number][length]. None depends on the others. */
  Spectrum[] transform(double[][] microvolts) {
    Fit[] fits = new Fit[microvolts.length];
    Fft.Bins raw =
        fft.transform(
            microvolts.length,
            i -> {
              fits[i] = fit(microvolts[i]);
              return detrendedAndTapered(microvolts[i], fits[i]);
            },
            bins);
    Spectrum[] spectra = new Spectrum[microvolts.length];
    Arrays.setAll(spectra, i -> withoutHum(oneSided(raw.re()[i], raw.im()[i]), fits[i]));
    return spectra;
  }

  private Fit fit(double[] microvolts) {
    double[] slope = shapes[1];
    double[] cosine = shapes[2];
    double[] sine = shapes[3];
    int pairs = length / 2;
    double middle = length % 2 == 0 ? 0 : microvolts[pairs];
    double a = middle;
    double b = 0;
    double c = middle * cosine[pairs];
    double d = 0;
    for (int i = 0, last = length - 1; i < pairs; i++) {
      double even = microvolts[i] + microvolts[last - i];
      double odd = microvolts[i] - microvolts[last - i];
      a += even;
      b += odd * slope[i];
      c += even * cosine[i];
      d += odd * sine[i];
    }
    return new Fit(a * shapes[0][0], b, c, d);
  }

  /** Takes over the spectrum's arrays. */
  private Spectrum withoutHum(Spectrum spectrum, Fit fit) {
    double c = fit.cosine();
    double d = fit.sine();
    double humPower = (c * c + d * d) / length;
    if (humPower <= HUM_STANDS_OUT * meanBinAroundMains(spectrum)) {
      return spectrum;
    }
    double[] re = spectrum.re();
    double[] im = spectrum.im();
    for (int k = 0; k < re.length; k++) {
      re[k] -= c * humCosine.re()[k] + d * humSine.re()[k];
      im[k] -= c * humCosine.im()[k] + d * humSine.im()[k];
    }
    return new Spectrum(re, im, binHz, humPower);
  }

  /** From 2 to 6 Hz away on either side, which holds a bin even for the shortest window. */
  private double meanBinAroundMains(Spectrum spectrum) {
    int bins =
        spectrum.binFrom(mains - 2)
            - spectrum.binFrom(mains - 6)
            + spectrum.binFrom(mains + 6)
            - spectrum.binFrom(mains + 2);
    return (spectrum.power(mains - 6, mains - 2) + spectrum.power(mains + 2, mains + 6))
        / Math.max(1, bins);
  }

  /** The result is in this thread's scratch array. */
  private double[] detrendedAndTapered(double[] samples, Fit fit) {
    double offset = fit.offset() * shapes[0][0];
    double steepness = fit.slope();
    double[] slope = shapes[1];
    double[] tapered = SCRATCH.get();
    if (tapered.length < length) {
      tapered = new double[length];
      SCRATCH.set(tapered);
    }
    for (int i = 0; i < length; i++) {
      tapered[i] = (samples[i] - offset - steepness * slope[i]) * taper[i];
    }
    return tapered;
  }

  /** 0 Hz and the Nyquist bin have no negative twin. */
  private Spectrum oneSided(double[] re, double[] im) {
    re[0] *= Math.sqrt(0.5);
    if (2 * (bins - 1) == length) {
      re[bins - 1] *= Math.sqrt(0.5);
    }
    return new Spectrum(re, im, binHz, 0);
  }

  private static double[][] shapes(Key key) {
    int length = key.length();
    boolean humInRange = key.mains() + 1 < key.rate() / 2;
    double[][] shapes = new double[4][length];
    for (int i = 0; i < length; i++) {
      double fromMiddle = i - (length - 1) / 2.0;
      double phase = 2 * Math.PI * key.mains() * fromMiddle / key.rate();
      shapes[0][i] = 1;
      shapes[1][i] = fromMiddle;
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
