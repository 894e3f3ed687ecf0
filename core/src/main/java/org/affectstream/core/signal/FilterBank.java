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
   * bands, in a loop that the compiler vectorises.
   */

  private record Grid(int length, double rate) {}

  /** {@code power[b][i]} weights bin {@code from[b] + i}; no band reaches bin {@code end}. */
  private record Weights(int[] from, double[][] power, int end) {
    double sum(int band, double[] bins) {
      double[] weights = power[band];
      int first = from[band];
      double sum = 0;
      for (int i = 0; i < weights.length; i++) {
        sum += weights[i] * bins[first + i];
      }
      return sum;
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
    Weights weighting = weights.get(new Grid(window.length(), window.rate()));
    int channels = window.channelCount();
    int triangle = new Triangles(channels).length();
    double[] covariances = new double[bands.size() * triangle];
    double[] cross = new double[weighting.end()];
    for (int i = 0, entry = 0; i < channels; i++) {
      Spectrum first = window.spectrum(i);
      for (int j = i; j < channels; j++, entry++) {
        crossSpectrum(first, window.spectrum(j), cross);
        for (int b = 0; b < bands.size(); b++) {
          covariances[b * triangle + entry] = weighting.sum(b, cross);
        }
      }
    }
    return covariances;
  }

  /** Shape [bands * channels], band after band: each channel's power in µV². */
  public double[] powers(Window window) {
    Weights weighting = weights.get(new Grid(window.length(), window.rate()));
    int channels = window.channelCount();
    double[] powers = new double[bands.size() * channels];
    double[] bins = new double[weighting.end()];
    for (int c = 0; c < channels; c++) {
      crossSpectrum(window.spectrum(c), window.spectrum(c), bins);
      for (int b = 0; b < bands.size(); b++) {
        powers[b * channels + c] = weighting.sum(b, bins);
      }
    }
    return powers;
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
