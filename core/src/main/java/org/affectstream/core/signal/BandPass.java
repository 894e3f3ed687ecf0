package org.affectstream.core.signal;

/** The responses of digital band-pass filters, as SciPy's {@code cheby2} and {@code butter}. */
final class BandPass {
  /*
   * Nothing is ever run through these filters, so no poles or sections are needed. The bilinear
   * transform maps a frequency to tan(π f / rate), the band-pass transform maps that to a frequency
   * x of the low-pass prototype, and the prototype's |H|² has a closed form:
   *
   *   Butterworth   1 / (1 + x^2n)               x = 1 at the half-power edges
   *   Chebyshev II  1 / (1 + (A - 1) / Tn(1/x)²) x = 1 at the stop edges, A the attenuation
   *
   * Forward and backward, a filter multiplies amplitudes by |H|² and powers by |H|⁴.
   */

  /** From a band's edge to its stop edge. */
  static final double TRANSITION_HZ = 1;

  private static final double LOWEST_STOP_HZ = 0.25;
  private static final double ATTENUATION = 1000; // 30 dB
  private static final int ORDER = 4;
  private static final double WIDTH_AT_ORDER_HZ = 4;

  private BandPass() {}

  static double lowStopHz(Band band) {
    return Math.max(LOWEST_STOP_HZ, band.lowHz() - TRANSITION_HZ);
  }

  static double highStopHz(Band band) {
    return band.highHz() + TRANSITION_HZ;
  }

  /** 4 for a band up to 4 Hz wide. A wider one needs more to fall as steeply at its edges. */
  static int chebyshevOrder(Band band) {
    double needed = ORDER * steepness(WIDTH_AT_ORDER_HZ) / steepness(band.highHz() - band.lowHz());
    return Math.max(ORDER, (int) Math.ceil(needed - 1e-9));
  }

  /** |H|² of the Chebyshev II filter for the band, at a frequency between 0 and half the rate. */
  static double chebyshev(Band band, double rate, double hz) {
    double x = prototype(lowStopHz(band), highStopHz(band), rate, hz);
    if (Math.abs(x) < 1e-6) {
      return 1;
    }
    double before = 1;
    double polynomial = 1 / x;
    for (int degree = chebyshevOrder(band); degree > 1; degree--) {
      double next = 2 / x * polynomial - before;
      before = polynomial;
      polynomial = next;
    }
    return 1 / (1 + (ATTENUATION - 1) / (polynomial * polynomial));
  }

  /** |H|² of the 4th-order Butterworth filter whose half-power points are the band's edges. */
  static double butterworth(Band band, double rate, double hz) {
    return 1 / (1 + StrictMath.pow(prototype(band.lowHz(), band.highHz(), rate, hz), 2 * ORDER));
  }

  private static double prototype(double lowHz, double highHz, double rate, double hz) {
    double low = StrictMath.tan(Math.PI * lowHz / rate);
    double high = StrictMath.tan(Math.PI * highHz / rate);
    double at = StrictMath.tan(Math.PI * hz / rate);
    return (at * at - low * high) / (at * (high - low));
  }

  /** acosh of the stop band's width over the band's: what each order adds to the attenuation. */
  private static double steepness(double widthHz) {
    double ratio = 1 + 2 * TRANSITION_HZ / widthHz;
    return StrictMath.log(ratio + Math.sqrt(ratio * ratio - 1));
  }
}
