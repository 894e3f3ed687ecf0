package org.affectstream.core.signal;

/**
 * The roots of unity, clockwise; both arrays have the shape [length]. They come from StrictMath, so
 * a transform has the same bits on every JDK and processor. Library FFTs use Math, which does not.
 */
record Roots(double[] cos, double[] sin) {
  static Roots of(int length) {
    double[] cos = new double[length];
    double[] sin = new double[length];
    for (int i = 0; i < length; i++) {
      cos[i] = StrictMath.cos(2 * Math.PI * i / length);
      sin[i] = -StrictMath.sin(2 * Math.PI * i / length);
    }
    return new Roots(cos, sin);
  }

  double tan(int root) {
    return sin[root] / cos[root];
  }
}
