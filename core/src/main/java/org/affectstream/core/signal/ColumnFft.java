package org.affectstream.core.signal;

import java.util.stream.IntStream;

/**
 * A complex matrix, and the Fourier transform down each of its columns, in place. For one thread at
 * a time.
 */
final class ColumnFft {
  /*
   * Decimation in frequency, with mixed radices. A butterfly joins whole rows, since the JVM
   * vectorises only loops that use one index on whole arrays. It also gives up on long loop bodies,
   * so an odd radix p is made of short passes: the sums and differences of the rows j and p - j,
   * their sums weighted by cosines and by sines, and last the twiddle factors.
   */

  /** A butterfly's cost grows with the square of its radix. */
  private static final int LARGEST_RADIX = 13;

  /** With an array's header, this keeps all rows aligned alike. These lanes stay zero. */
  private static final int PADDING = 2;

  /** Shape [rows][columns, and some padding]. */
  final double[][] re;

  final double[][] im;

  private final double[] cos;
  private final double[] sin;

  /** Shape [stages]: how many rows a butterfly joins, and how far apart they lie. */
  private final int[] radices;

  private final int[] spans;
  private final int[] places;
  private final double[] zeros;

  /** Shape [pairs of rows][4][columns]: an odd butterfly's cosine sums and sine sums, complex. */
  private final double[][][] sums;

  /**
   * @param rows a number that {@link #suits}
   * @param roots of any multiple of that number
   */
  ColumnFft(int rows, int columns, Roots roots) {
    int lanes = columns + Math.floorMod(PADDING - columns, 8);
    re = new double[rows][lanes];
    im = new double[rows][lanes];
    cos = roots.cos();
    sin = roots.sin();
    zeros = new double[lanes];
    places = new int[rows];
    radices = factors(rows);
    spans = new int[radices.length];
    for (int stage = 0, below = 1; stage < radices.length; below *= radices[stage++]) {
      spans[stage] = rows / below / radices[stage];
      for (int bin = 0; bin < rows; bin++) {
        places[bin] += bin / below % radices[stage] * spans[stage];
      }
    }
    int largest = rows == 1 ? 1 : radices[radices.length - 1];
    sums = new double[(largest - 1) / 2][4][lanes];
  }

  /** Whether the number has only small prime factors. */
  static boolean suits(int rows) {
    return IntStream.of(factors(rows)).allMatch(factor -> factor <= LARGEST_RADIX);
  }

  void transform() {
    if (re.length > 1) {
      transform(0, 0, cos.length / re.length);
    }
  }

  /** The row in which the transform leaves this bin. */
  int rowOf(int bin) {
    return places[bin];
  }

  static void sumAndDifference(double[] a, double[] b) {
    for (int i = 0; i < a.length; i++) {
      double x = a[i];
      double y = b[i];
      a[i] = x + y;
      b[i] = x - y;
    }
  }

  /** The prime factors, the least first. */
  private static int[] factors(int number) {
    IntStream.Builder factors = IntStream.builder();
    for (int factor = 2, rest = number; rest > 1; factor++) {
      for (; rest % factor == 0; rest /= factor) {
        factors.add(factor);
      }
    }
    return factors.build().toArray();
  }

  /** Depth first, so that the rows of the later stages stay in the processor's cache. */
  private void transform(int stage, int from, int step) {
    int radix = radices[stage];
    int span = spans[stage];
    for (int j = 0; j < span; j++) {
      int a = from + j;
      int b = a + span;
      if (radix > 2) {
        oddButterfly(radix, a, span, j * step);
      } else if (j > 0) {
        butterfly(re[a], im[a], re[b], im[b], cos[j * step], sin[j * step]);
      } else {
        sumAndDifference(re[a], re[b]);
        sumAndDifference(im[a], im[b]);
      }
    }
    for (int part = 0; span > 1 && part < radix; part++) {
      transform(stage + 1, from + part * span, step * radix);
    }
  }

  /** Joins {@code radix} rows that lie {@code span} apart. Result k turns by the root k × turn. */
  private void oddButterfly(int radix, int first, int span, int turn) {
    int pairs = radix / 2;
    int end = first + radix * span;
    for (int j = 1; j <= pairs; j++) {
      sumAndDifference(re[first + j * span], re[end - j * span]);
      sumAndDifference(im[first + j * span], im[end - j * span]);
    }
    for (int k = 1; k <= pairs; k++) {
      double[][] sum = sums[k - 1];
      weightedSum(sum[0], re[first], re, first, span, cos, k, radix);
      weightedSum(sum[1], im[first], im, first, span, cos, k, radix);
      weightedSum(sum[2], zeros, re, end, -span, sin, k, radix);
      weightedSum(sum[3], zeros, im, end, -span, sin, k, radix);
    }
    weightedSum(re[first], re[first], re, first, span, cos, 0, radix);
    weightedSum(im[first], im[first], im, first, span, cos, 0, radix);
    for (int k = 1; k <= pairs; k++) {
      join(sums[k - 1], 1, first + k * span, k * turn);
      join(sums[k - 1], -1, end - k * span, (radix - k) * turn);
    }
  }

  /**
   * Adds to {@code base} the rows origin + j × stride, each times entry j × k of the radix's roots.
   */
  private void weightedSum(
      double[] to,
      double[] base,
      double[][] rows,
      int origin,
      int stride,
      double[] roots,
      int k,
      int radix) {
    int unit = roots.length / radix;
    for (int j = 1; 2 * j < radix; j += 2) {
      addTwo(
          to,
          j == 1 ? base : to,
          rows[origin + j * stride],
          roots[j * k % radix * unit],
          2 * (j + 1) < radix ? rows[origin + (j + 1) * stride] : zeros,
          roots[(j + 1) * k % radix * unit]);
    }
  }

  private static void addTwo(
      double[] to, double[] base, double[] a, double weightA, double[] b, double weightB) {
    for (int i = 0; i < to.length; i++) {
      to[i] = base[i] + weightA * a[i] + weightB * b[i];
    }
  }

  /** The row becomes the cosine sum plus sign × i × the sine sum, turned by the root. */
  private void join(double[][] sum, double sign, int row, int root) {
    double[] toRe = re[row];
    double[] toIm = im[row];
    double[] cosRe = sum[0];
    double[] cosIm = sum[1];
    double[] sinRe = sum[2];
    double[] sinIm = sum[3];
    double c = cos[root];
    double s = sin[root];
    for (int i = 0; i < toRe.length; i++) {
      double x = cosRe[i] - sign * sinIm[i];
      double y = cosIm[i] + sign * sinRe[i];
      toRe[i] = x * c - y * s;
      toIm[i] = x * s + y * c;
    }
  }

  private static void butterfly(
      double[] reA, double[] imA, double[] reB, double[] imB, double c, double s) {
    for (int i = 0; i < reA.length; i++) {
      double xA = reA[i];
      double yA = imA[i];
      double xB = reB[i];
      double yB = imB[i];
      reA[i] = xA + xB;
      imA[i] = yA + yB;
      reB[i] = (xA - xB) * c - (yA - yB) * s;
      imB[i] = (xA - xB) * s + (yA - yB) * c;
    }
  }
}
