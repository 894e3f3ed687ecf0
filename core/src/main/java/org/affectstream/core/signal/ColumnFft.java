package org.affectstream.core.signal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A real matrix, and the Fourier transform down each of its columns, which uses up the matrix. For
 * one thread at a time.
 */
final class ColumnFft {
  /*
   * Decimation in time, with mixed radices. A butterfly joins whole rows, so that it is vectorised.
   * The bins k and n - k of a real signal are conjugates, so only one of them is computed:
   * whichever falls out of the butterfly. That halves the work, and no row is ever moved. The
   * constructor follows where each bin will be, and lists the passes in depth-first order, which
   * keeps their rows in the processor's cache.
   *
   * Odd radices come first, where no transform has an even length and so a second real bin. One
   * joins the rows j and p - j into sums and differences, and weights those by cosines and sines.
   */

  /** In each column, the bin is re + i × sign × im. Both arrays have the shape [lanes]. */
  record Bin(double[] re, double[] im, double sign) {}

  /** A butterfly's cost grows with the square of its radix. */
  private static final int LARGEST_RADIX = 13;

  /** Shape [rows][lanes]: the input. */
  final double[][] rows;

  private final Roots roots;
  private final int highestBin;
  private final double[] zeros;
  private final Deque<double[]> spareRows = new ArrayDeque<>();
  private final List<Runnable> passes = new ArrayList<>();
  private final Bin[] bins;

  /**
   * @param count the number of rows, which {@link #suits}
   * @param roots of any multiple of that number
   * @param highestBin those between it and its mirror are not computed
   */
  ColumnFft(int count, int columns, Roots roots, int highestBin) {
    this.roots = roots;
    this.highestBin = highestBin;
    rows = RowLayout.alignedRows(count, columns);
    zeros = new double[rows[0].length];
    Map<Integer, Bin> computed = plan(0, 1);
    bins = new Bin[count];
    computed.forEach(
        (k, bin) -> {
          bins[(count - k) % count] = new Bin(bin.re(), bin.im(), -1);
          bins[k] = bin;
        });
  }

  /** Whether the number has only small prime factors. */
  static boolean suits(int count) {
    int rest = count;
    while (rest > 1 && leastFactor(rest) <= LARGEST_RADIX) {
      rest /= leastFactor(rest);
    }
    return rest == 1;
  }

  void transform() {
    for (Runnable pass : passes) {
      pass.run();
    }
  }

  /** Where every transform leaves that bin. */
  Bin bin(int k) {
    return bins[k];
  }

  private static int leastFactor(int number) {
    return IntStream.rangeClosed(2, number).filter(f -> number % f == 0).findFirst().orElse(1);
  }

  /** Lists the passes that transform every {@code stride}-th row, and returns its bins by index. */
  private Map<Integer, Bin> plan(int first, int stride) {
    int length = rows.length / stride;
    Map<Integer, Bin> joined = new HashMap<>();
    if (length == 1) {
      joined.put(0, real(rows[first]));
      return joined;
    }
    int radix = length == 4 ? 4 : leastFactor(length);
    int span = length / radix;
    List<Map<Integer, Bin>> parts = new ArrayList<>();
    for (int j = 0; j < radix; j++) {
      parts.add(plan(first + j * stride, stride * radix));
    }
    for (int k = 0; k < span; k++) {
      if (!parts.get(0).containsKey(k) || Math.min(k, span - k) > highestBin) {
        continue;
      }
      double[][] re = new double[radix][];
      double[][] im = new double[radix][];
      for (int j = 0; j < radix; j++) {
        Bin part = Objects.requireNonNull(parts.get(j).get(k));
        re[j] = part.re();
        im[j] = part.im();
      }
      int root = k * (roots.cos().length / length);
      Map<Integer, Bin> results =
          k == 0
              ? joinReal(re)
              : 2 * k == span ? Map.of(1, complex(re[0], re[1])) : joinComplex(re, im, root);
      for (Map.Entry<Integer, Bin> result : results.entrySet()) {
        joined.put(k + result.getKey() * span, result.getValue());
      }
    }
    return joined;
  }

  /** The transform of these rows: of each two conjugate results, the later one. */
  private Map<Integer, Bin> joinReal(double[][] x) {
    int radix = x.length;
    if (radix == 2) {
      passes.add(() -> Butterflies.sumAndDifference(x[0], x[1]));
      return Map.of(0, real(x[0]), 1, real(x[1]));
    }
    if (radix == 4) {
      passes.add(() -> Butterflies.four(x[0], x[1], x[2], x[3]));
      return Map.of(0, real(x[0]), 2, real(x[1]), 3, complex(x[2], x[3]));
    }
    if (radix == 5) {
      passes.add(() -> Butterflies.five(x[0], x[1], x[2], x[3], x[4]));
    } else {
      sumsAndDifferences(x);
    }
    double[][] sums = radix == 5 ? x : weightedSums(x);
    Map<Integer, Bin> results = new HashMap<>(Map.of(0, real(sums[0])));
    for (int q = 1; 2 * q < radix; q++) {
      results.put(radix - q, complex(sums[q], sums[radix - q]));
    }
    return results;
  }

  /** The transform of these rows, once row j is turned by the root j × {@code root}. */
  private Map<Integer, Bin> joinComplex(double[][] re, double[][] im, int root) {
    int radix = re.length;
    if (radix == 2) {
      double cos = roots.cos()[root];
      double tan = roots.tan(root);
      passes.add(() -> Butterflies.two(re[0], im[0], re[1], im[1], cos, tan));
      return Map.of(0, complex(re[0], im[0]), 1, complex(re[1], im[1]));
    }
    // A sine is multiplied by i, so each part takes its differences from the other.
    double[][] forRe = re.clone();
    double[][] forIm = im.clone();
    for (int j = 1; 2 * j < radix; j++) {
      int a = j;
      int b = radix - j;
      Butterflies.Fold fold =
          Butterflies.Fold.of(roots, a * root, b * root, radix == 5 ? Butterflies.SIN_72 : 1);
      passes.add(() -> fold.apply(re[a], im[a], re[b], im[b]));
      forRe[b] = im[b];
      forIm[b] = re[b];
    }
    double[][] newRe = spread(forRe);
    double[][] newIm = spread(forIm);
    Map<Integer, Bin> results = new HashMap<>();
    for (int q = 0; q < radix; q++) {
      results.put(q, complex(newRe[q], newIm[(radix - q) % radix]));
    }
    return results;
  }

  /** Like {@link Butterflies#fiveSpread}, for any odd number of rows. */
  private double[][] spread(double[][] x) {
    if (x.length == 5) {
      passes.add(() -> Butterflies.fiveSpread(x[0], x[1], x[2], x[3], x[4]));
      return x;
    }
    double[][] sums = weightedSums(x);
    sumsAndDifferences(sums);
    return sums;
  }

  private void sumsAndDifferences(double[][] x) {
    for (int j = 1; 2 * j < x.length; j++) {
      double[] a = x[j];
      double[] b = x[x.length - j];
      passes.add(() -> Butterflies.sumAndDifference(a, b));
    }
  }

  /**
   * From row 0, sums at j and differences at p - j, to other rows with the total, cosine sums at q
   * and sine sums at p - q. The rows that were read become spare.
   */
  private double[][] weightedSums(double[][] x) {
    int radix = x.length;
    int unit = roots.cos().length / radix;
    double[][] sums = new double[radix][];
    Arrays.setAll(sums, q -> spareRows.isEmpty() ? zeros.clone() : spareRows.pop());
    for (int q = 0; q < radix; q++) {
      boolean cosines = 2 * q < radix;
      double[] weights = cosines ? roots.cos() : roots.sin();
      for (int j = 1; 2 * j < radix; j += 2) {
        double[] to = sums[q];
        double[] base = j > 1 ? to : cosines ? x[0] : zeros;
        double[] a = x[cosines ? j : radix - j];
        double[] b = 2 * (j + 1) < radix ? x[cosines ? j + 1 : radix - j - 1] : zeros;
        double weightA = weights[j * q % radix * unit];
        double weightB = weights[(j + 1) * q % radix * unit];
        passes.add(() -> Butterflies.addTwo(to, base, a, weightA, b, weightB));
      }
    }
    Collections.addAll(spareRows, x);
    return sums;
  }

  private Bin real(double[] re) {
    return new Bin(re, zeros, 1);
  }

  private static Bin complex(double[] re, double[] im) {
    return new Bin(re, im, 1);
  }
}
