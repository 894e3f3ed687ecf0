package org.affectstream.core.signal;

import java.util.List;
import java.util.Locale;
import org.affectstream.core.base.InputException;
import org.affectstream.core.math.Triangles;

/**
 * Zero-phase Chebyshev II band-passes, applied as weights on a window's spectrum. Safe to share
 * between threads.
 */
public final class FilterBank {
  /*
   * By Parseval, the covariance of two filtered channels is their cross-spectrum weighted by the
   * filter's power response. Beyond the stop edges that weight is at most 1e-6, and is taken as 0,
   * which leaves 11 bins a band in a 2 s window. Each pair's cross-spectrum is formed once for all
   * bands, in a loop that the compiler vectorises. The sums over a band are too short for that, so
   * four pairs are summed side by side.
   */

  private record Grid(int length, double rate) {}

  /** {@code power[b][i]} weights bin {@code from[b] + i}; no band reaches bin {@code end}. */
  private record Weights(int[] from, double[][] power, int end) {
    /** Writes four spectra's weighted sums, as far as the band's {@code count} entries go. */
    void sum(double[][] spectra, double[] out, int entry, int count) {
      double[] bins0 = spectra[0];
      double[] bins1 = spectra[1];
      double[] bins2 = spectra[2];
      double[] bins3 = spectra[3];
      int spare = count - 1 - entry;
      for (int band = 0, at = entry; band < power.length; band++, at += count) {
        double[] weights = power[band];
        int first = from[band];
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        for (int i = 0; i < weights.length; i++) {
          sum0 += weights[i] * bins0[first + i];
          sum1 += weights[i] * bins1[first + i];
          sum2 += weights[i] * bins2[first + i];
          sum3 += weights[i] * bins3[first + i];
        }
        // Last to first, so that the sums beyond the band's end are overwritten.
        out[at + Math.min(3, spare)] = sum3;
        out[at + Math.min(2, spare)] = sum2;
        out[at + Math.min(1, spare)] = sum1;
        out[at] = sum0;
      }
    }
  }

  private final List<Band> bands;
  private final PlanCache<Grid, Weights> weights;

  public FilterBank(List<Band> bands) {
    List<Band> copy = List.copyOf(bands);
    this.bands = copy;
    this.weights = new PlanCache<>(grid -> weigh(copy, grid));
  }

  public List<Band> bands() {
    return bands;
  }

  /** The lowest rate, in Hz, that holds the band and its filter's slope. */
  public static double lowestRate(Band band) {
    return 2 * BandPass.highStopHz(band);
  }

  /** The lowest rate, in Hz, that holds all bands. */
  public double lowestRate() {
    return bands.stream().mapToDouble(FilterBank::lowestRate).max().orElseThrow();
  }

  /** The channels' covariance in each band, in µV², laid out as {@link Triangles}. */
  public double[] covariances(Window window) {
    return products(window, window.channelCount(), new Triangles(window.channelCount()).length());
  }

  /** Shape [bands * channels], band after band: each channel's power in µV². */
  public double[] powers(Window window) {
    return products(window, 1, window.channelCount());
  }

  /** Each channel with itself and those after it, {@code reach} in all: {@code count} a band. */
  private double[] products(Window window, int reach, int count) {
    Weights weighting = weights.get(new Grid(window.length(), window.rate()));
    Spectrum[] spectra = window.spectra();
    int bins = weighting.end();
    double[][] cross = {new double[bins], new double[bins], new double[bins], new double[bins]};
    double[] products = new double[bands.size() * count];
    for (int i = 0, entry = 0; i < spectra.length; i++) {
      for (int j = i; j < Math.min(spectra.length, i + reach); j++, entry++) {
        int slot = entry % cross.length;
        crossSpectrum(spectra[i], spectra[j], cross[slot]);
        if (slot == cross.length - 1 || entry == count - 1) {
          weighting.sum(cross, products, entry - slot, count);
        }
      }
    }
    return products;
  }

  private static void crossSpectrum(Spectrum a, Spectrum b, double[] cross) {
    double[] reA = a.re();
    double[] imA = a.im();
    double[] reB = b.re();
    double[] imB = b.im();
    for (int k = 0; k < cross.length; k++) {
      cross[k] = reA[k] * reB[k] + imA[k] * imB[k];
    }
  }

  private static Weights weigh(List<Band> bands, Grid grid) {
    double binHz = grid.rate() / grid.length();
    int[] from = new int[bands.size()];
    double[][] power = new double[bands.size()][];
    int end = 0;
    for (int b = 0; b < bands.size(); b++) {
      Band band = bands.get(b);
      if (grid.rate() < lowestRate(band)) {
        throw new InputException(
            String.format(
                Locale.ROOT,
                "the %s band needs a rate of at least %.0f Hz, got %s",
                band.name(),
                lowestRate(band),
                grid.rate()));
      }
      from[b] = (int) (BandPass.lowStopHz(band) / binHz) + 1;
      int to = (int) Math.ceil(BandPass.highStopHz(band) / binHz - 1e-9);
      power[b] = new double[Math.max(0, to - from[b])];
      for (int k = from[b]; k < to; k++) {
        double gain = BandPass.chebyshev(band, grid.rate(), k * binHz);
        power[b][k - from[b]] = gain * gain;
      }
      end = Math.max(end, to);
    }
    return new Weights(from, power, end);
  }
}
