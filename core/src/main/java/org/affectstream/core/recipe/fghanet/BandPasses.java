package org.affectstream.core.recipe.fghanet;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.signal.Band;

/** The temporal filters as they start: rectangular-window band-passes, side by side. */
final class BandPasses {
  /** The rate at which the network sees the signal. */
  static final double RATE_HZ = 200;

  static final int TAPS = 41;
  static final double WIDTH_HZ = 2;
  static final double LOWEST_HZ = 0.1;

  private BandPasses() {}

  /**
   * The whole bands in a range. They count up from its start, except that the paper's first band is
   * 0.1-2 Hz.
   */
  static List<Band> within(double lowHz, double highHz) {
    double origin = lowHz <= LOWEST_HZ ? 0 : lowHz;
    List<Band> bands = new ArrayList<>();
    for (int k = 1; origin + k * WIDTH_HZ <= highHz + 1e-9; k++) {
      bands.add(Band.of(Math.max(LOWEST_HZ, origin + (k - 1) * WIDTH_HZ), origin + k * WIDTH_HZ));
    }
    return bands;
  }

  /** Shape [bands][TAPS]. */
  static double[][] taps(List<Band> bands) {
    double[][] taps = new double[bands.size()][TAPS];
    for (int k = 0; k < taps.length; k++) {
      double low = radians(bands.get(k).lowHz());
      double high = radians(bands.get(k).highHz());
      for (int n = 0; n < TAPS; n++) {
        int m = n - (TAPS - 1) / 2;
        taps[k][n] =
            m == 0
                ? (high - low) / Math.PI
                : (StrictMath.sin(high * m) - StrictMath.sin(low * m)) / (Math.PI * m);
      }
    }
    return taps;
  }

  /** The factor by which a filter scales a sine's amplitude. */
  static double gain(double[] taps, double hz) {
    double re = 0;
    double im = 0;
    for (int n = 0; n < taps.length; n++) {
      re += taps[n] * StrictMath.cos(radians(hz) * n);
      im += taps[n] * StrictMath.sin(radians(hz) * n);
    }
    return Math.sqrt(re * re + im * im);
  }

  private static double radians(double hz) {
    return 2 * Math.PI * hz / RATE_HZ;
  }
}
