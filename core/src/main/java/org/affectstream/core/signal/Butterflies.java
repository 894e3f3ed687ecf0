package org.affectstream.core.signal;

/** The passes of {@link ColumnFft}. Each works in place on whole rows of one length. */
final class Butterflies {
  /*
   * These loops are shaped so that JDK 17 vectorises them, which makes them three times as fast.
   * Check a change with `affect bench compute`, since nothing else shows a loop that it gave up on.
   *
   *   - A loop uses one index, on whole arrays.
   *   - Its body is at most five rows and 16 operations, or four rows and 18.
   *   - No value is multiplied by two different factors, as the compiler often confuses the two
   *     products. So a root c + is is applied as c × (1 + it), with t its tangent. No cosine is
   *     exactly 0 in floating point, and a huge tangent costs no accuracy.
   */

  /** The differences that {@link #fiveSpread} takes must be multiplied by this. */
  static final double SIN_72 = StrictMath.sin(2 * Math.PI / 5);

  private static final double SIN_144_OVER_SIN_72 = (Math.sqrt(5) - 1) / 2;

  /** The cosines of 72° and 144° lie this far on either side of -1/4. */
  private static final double COSINE_SPREAD = Math.sqrt(5) / 4;

  private Butterflies() {}

  static void sumAndDifference(double[] a, double[] b) {
    for (int i = 0; i < a.length; i++) {
      double x = a[i];
      double y = b[i];
      a[i] = x + y;
      b[i] = x - y;
    }
  }

  /** Of four real rows. Leaves bin 0 in a, bin 2 in b, and bin 3 as c + id. */
  static void four(double[] a, double[] b, double[] c, double[] d) {
    for (int i = 0; i < a.length; i++) {
      double x0 = a[i];
      double x1 = b[i];
      double x2 = c[i];
      double x3 = d[i];
      a[i] = (x0 + x2) + (x1 + x3);
      b[i] = (x0 + x2) - (x1 + x3);
      c[i] = x0 - x2;
      d[i] = x1 - x3;
    }
  }

  /** Of five real rows. Leaves bin 0 in a, bin 4 as b + ie, and bin 3 as c + id. */
  static void five(double[] a, double[] b, double[] c, double[] d, double[] e) {
    for (int i = 0; i < b.length; i++) {
      double x1 = b[i];
      double x2 = c[i];
      double x3 = d[i];
      double x4 = e[i];
      b[i] = x1 + x4;
      c[i] = x2 + x3;
      e[i] = SIN_72 * ((x1 - x4) + SIN_144_OVER_SIN_72 * (x2 - x3));
      d[i] = SIN_72 * (SIN_144_OVER_SIN_72 * (x1 - x4) - (x2 - x3));
    }
    for (int i = 0; i < a.length; i++) {
      double x0 = a[i];
      double sum = b[i] + c[i];
      double spread = COSINE_SPREAD * (b[i] - c[i]);
      a[i] = x0 + sum;
      b[i] = (x0 - 0.25 * sum) + spread;
      c[i] = (x0 - 0.25 * sum) - spread;
    }
  }

  /** The complex rows A and B become A + wB and A - wB, for the root w. */
  static void two(double[] reA, double[] imA, double[] reB, double[] imB, double cos, double tan) {
    for (int i = 0; i < reA.length; i++) {
      double xA = reA[i];
      double yA = imA[i];
      double xB = cos * (reB[i] - tan * imB[i]);
      double yB = cos * (imB[i] + tan * reB[i]);
      reA[i] = xA + xB;
      imA[i] = yA + yB;
      reB[i] = xA - xB;
      imB[i] = yA - yB;
    }
  }

  /** Makes the complex rows A and B into vA + wB and scale × (vA - wB), for the roots v and w. */
  record Fold(double tanA, double tanB, double cosRatio, double sumScale, double differenceScale) {
    static Fold of(Roots roots, int rootA, int rootB, double scale) {
      double cosA = roots.cos()[rootA];
      return new Fold(
          roots.tan(rootA), roots.tan(rootB), roots.cos()[rootB] / cosA, cosA, cosA * scale);
    }

    void apply(double[] reA, double[] imA, double[] reB, double[] imB) {
      for (int i = 0; i < reA.length; i++) {
        double xA = reA[i] - tanA * imA[i];
        double yA = imA[i] + tanA * reA[i];
        double xB = cosRatio * (reB[i] - tanB * imB[i]);
        double yB = cosRatio * (imB[i] + tanB * reB[i]);
        reA[i] = sumScale * (xA + xB);
        imA[i] = sumScale * (yA + yB);
        reB[i] = differenceScale * (xA - xB);
        imB[i] = differenceScale * (yA - yB);
      }
    }
  }

  /**
   * Takes row 0, the sums of rows 1 and 4 and of rows 2 and 3, and their differences. Leaves the
   * total in the first, cosine sums plus sine sums in the sums, and minus them in the differences.
   */
  static void fiveSpread(
      double[] first, double[] sum1, double[] sum2, double[] difference2, double[] difference1) {
    for (int i = 0; i < first.length; i++) {
      double x0 = first[i];
      double sum = sum1[i] + sum2[i];
      double spread = COSINE_SPREAD * (sum1[i] - sum2[i]);
      double cosines1 = (x0 - 0.25 * sum) + spread;
      double cosines2 = (x0 - 0.25 * sum) - spread;
      double sines1 = difference1[i] + SIN_144_OVER_SIN_72 * difference2[i];
      double sines2 = SIN_144_OVER_SIN_72 * difference1[i] - difference2[i];
      first[i] = x0 + sum;
      sum1[i] = cosines1 + sines1;
      sum2[i] = cosines2 + sines2;
      difference1[i] = cosines1 - sines1;
      difference2[i] = cosines2 - sines2;
    }
  }

  /** The base may be the row that is written. */
  static void addTwo(
      double[] to, double[] base, double[] a, double weightA, double[] b, double weightB) {
    for (int i = 0; i < to.length; i++) {
      to[i] = base[i] + weightA * a[i] + weightB * b[i];
    }
  }
}
