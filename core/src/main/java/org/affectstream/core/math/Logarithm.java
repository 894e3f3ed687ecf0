package org.affectstream.core.math;

/** A natural logarithm for hot loops, with the same bits on any JDK. */
public final class Logarithm {
  /*
   * Math.log may differ between JDKs, and StrictMath.log is a native call on JDK 17 that costs as
   * much as all the spatial filtering before it. This one is plain arithmetic. With x = m 2^e and m
   * between √½ and √2, ln m = 2 atanh(s) for s = (m - 1) / (m + 1). As s² < 0.03, ten terms of that
   * series reach rounding error; they are summed as two interleaved halves, for speed.
   */

  private static final int MANTISSA_BITS = 52;
  private static final long ROOT_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));
  private static final double LN_2 = 0.6931471805599453;

  private Logarithm() {}

  /** Within 3 units in the last place of {@link StrictMath#log}. */
  public static double of(double x) {
    if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
      return StrictMath.log(x);
    }
    long bits = Double.doubleToRawLongBits(x);
    long exponent = (bits - ROOT_HALF) >> MANTISSA_BITS;
    double mantissa = Double.longBitsToDouble(bits - (exponent << MANTISSA_BITS));
    double s = (mantissa - 1) / (mantissa + 1);
    double s2 = s * s;
    double s4 = s2 * s2;
    double odd = 1.0 / 3 + s4 * (1.0 / 7 + s4 * (1.0 / 11 + s4 * (1.0 / 15 + s4 * (1.0 / 19))));
    double even = 1.0 / 5 + s4 * (1.0 / 9 + s4 * (1.0 / 13 + s4 * (1.0 / 17)));
    return (double) exponent * LN_2 + 2 * (s + s * (s2 * odd + s4 * even));
  }
}
