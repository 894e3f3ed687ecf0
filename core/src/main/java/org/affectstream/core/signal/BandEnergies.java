package org.affectstream.core.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.affectstream.core.math.Logarithm;

/**
 * The classic bands of every channel over one window.
 *
 * @param power shape [bands of {@link Band#CLASSIC}][channels], µV²; 0 on a non-finite channel
 * @param quality shape [channels]
 */
public record BandEnergies(double[][] power, List<Quality> quality) {
  public static final Windowing WINDOWING = new Windowing(2, 1);

  /** Logarithms are taken of at least this many µV², so that they stay finite. */
  public static final double LEAST_POWER = 1e-12;

  public static BandEnergies of(Window window) {
    double[][] power = new double[Band.CLASSIC.size()][window.channelCount()];
    Spectrum[] spectra = window.spectra();
    List<Quality> quality = new ArrayList<>();
    for (int c = 0; c < window.channelCount(); c++) {
      quality.add(window.traces().get(c).quality());
      if (quality.get(c) == Quality.NON_FINITE) {
        continue;
      }
      for (int b = 0; b < power.length; b++) {
        Band band = Band.CLASSIC.get(b);
        power[b][c] = spectra[c].power(band.lowHz(), band.highHz());
      }
    }
    return new BandEnergies(power, quality);
  }

  /** The differential entropy, in nats, of a Gaussian signal with that band's power. */
  public double entropy(int band, int channel) {
    return 0.5 * Logarithm.of(2 * Math.PI * Math.E * floored(band, channel));
  }

  /** ln(left / right), or nothing when either channel is unusable. */
  public OptionalDouble asymmetry(int band, int left, int right) {
    return quality.get(left).usable() && quality.get(right).usable()
        ? OptionalDouble.of(Logarithm.of(floored(band, left) / floored(band, right)))
        : OptionalDouble.empty();
  }

  private double floored(int band, int channel) {
    return Math.max(LEAST_POWER, power[band][channel]);
  }
}
