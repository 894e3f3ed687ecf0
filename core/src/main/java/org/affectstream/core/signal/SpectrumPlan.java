package org.affectstream.core.signal;

import java.util.Arrays;
import org.affectstream.core.math.Matrices;

/** Turns windows of one length and rate into spectra. Safe to share between threads. */
final class SpectrumPlan {
  /*
   * Offset and slope are fitted by least squares and subtracted before the taper. So is mains hum,
   * for which the taper alone would not do: gamma ends 1.5 Hz below 50 Hz, three bins of a 2 s
   * window, where a Tukey window still leaks about 1 % of the power.
   *
   * Where there is no hum, its fit is a piece of the signal, and taking that away costs accuracy in
   * the band beside it. So hum goes only if it stands out from the bins around it. That is known
   * after the FFT, which is linear: the spectra of the two hum shapes are subtracted then.
   *
   * Results must have the same bits on every JDK: all tables come from StrictMath, and sums run in
   * a fixed order.
   */

  private static final double TAPERED_FRACTION = 0.25;

  /** Noise alone exceeds its neighbours' mean by this much in about 1 window of 1,000. */
  private static final double HUM_STANDS_OUT = 10;

  /** No band and no check looks higher, and the rest would only fill memory. */
  private static final double HIGHEST_HZ = 80;

  private record Key(int length, double rate, double mains) {}

  private static final PlanCache<Key, SpectrumPlan> PLANS = new PlanCache<>(SpectrumPlan::new);

  private final int length;
  private final int bins;
  private final double binHz;
  private final Fft fft;
  private final Detrender detrender;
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
    mains = key.mains();
    fft = new Fft(length, bins);
    double[] taper = scaledTukey(length);
    detrender = new Detrender(fft.layout(), key.rate(), mains, taper);
    double[][] shapes = detrender.humShapes();
    double[] tapered = new double[length];
    Fft.Bins hum =
        fft.transform(
            shapes.length,
            s -> {
              Arrays.setAll(tapered, i -> shapes[s][i] * taper[i]);
              return tapered;
            });
    humCosine = oneSided(hum.re()[0], hum.im()[0]);
    humSine = oneSided(hum.re()[1], hum.im()[1]);
  }

  /** The spectra of signals of shape [any number][length]. None depends on the others. */
  Spectrum[] transform(double[][] microvolts) {
    Detrender.Hum[] hums = new Detrender.Hum[microvolts.length];
    Fft.Bins raw =
        fft.transform(
            microvolts.length,
            i -> microvolts[i],
            (rows, first) -> detrender.apply(rows, hums, first));
    Spectrum[] spectra = new Spectrum[microvolts.length];
    Arrays.setAll(spectra, i -> withoutHum(oneSided(raw.re()[i], raw.im()[i]), hums[i]));
    return spectra;
  }

  /** Takes over the spectrum's arrays. */
  private Spectrum withoutHum(Spectrum spectrum, Detrender.Hum hum) {
    double c = hum.cosine();
    double d = hum.sine();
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

  /** 0 Hz and the Nyquist bin have no negative twin. */
  private Spectrum oneSided(double[] re, double[] im) {
    re[0] *= Math.sqrt(0.5);
    if (2 * (bins - 1) == length) {
      re[bins - 1] *= Math.sqrt(0.5);
    }
    return new Spectrum(re, im, binHz, 0);
  }

  /** The periodic Tukey window, as SciPy's {@code get_window} gives it, times the power scaling. */
  private static double[] scaledTukey(int length) {
    double[] taper = new double[length];
    double edge = TAPERED_FRACTION * length / 2;
    for (int i = 0; i < length; i++) {
      int inward = Math.min(i, length - i);
      taper[i] = inward >= edge ? 1 : 0.5 * (1 - StrictMath.cos(Math.PI * inward / edge));
    }
    double scale = Math.sqrt(2 / (length * Matrices.dot(taper, taper)));
    for (int i = 0; i < length; i++) {
      taper[i] *= scale;
    }
    return taper;
  }
}
