package org.affectstream.core.recipe.fghanet;

import java.util.Arrays;
import org.affectstream.core.math.Matrices;

/** Loops over rows of floats, in the shapes that HotSpot's C2 compiler vectorises on JDK 17. */
final class Rows {
  /*
   * C2 vectorises a loop only if every array is read at the loop's own index, nothing is summed
   * across iterations, and the body is small. Four scaled rows or two products a pass is the most
   * that it takes: with six, or with two rows written at once, it falls back to scalar code at a
   * third of the speed. Math.fma is avoided because it falls back to BigDecimal where the
   * processor lacks it. Each element sees the same operations in the same order whether or not the
   * loop is vectorised, so the bits depend on neither the compiler nor the processor.
   */

  /** Rows written while four others are read: together they fit a level-1 cache. */
  private static final int TILE = 12;

  private Rows() {}

  static void clear(float[][] rows) {
    for (float[] row : rows) {
      Arrays.fill(row, 0);
    }
  }

  /** The matrix product {@code out = weights · in}, on the first {@code inRows} rows of in. */
  static void multiply(float[][] out, float[][] weights, float[][] in, int inRows, int length) {
    for (int first = 0; first < weights.length; first += TILE) {
      int end = Math.min(first + TILE, weights.length);
      for (int o = first; o < end; o++) {
        Arrays.fill(out[o], 0, length, 0);
      }
      int i = 0;
      for (; i + 4 <= inRows; i += 4) {
        for (int o = first; o < end; o++) {
          addFourScaled(out[o], weights[o], in, i, length);
        }
      }
      for (; i < inRows; i++) {
        for (int o = first; o < end; o++) {
          addScaled(out[o], weights[o][i], in[i], length);
        }
      }
    }
  }

  private static void addFourScaled(float[] out, float[] weights, float[][] in, int i, int length) {
    float p = weights[i];
    float q = weights[i + 1];
    float r = weights[i + 2];
    float s = weights[i + 3];
    float[] a = in[i];
    float[] b = in[i + 1];
    float[] c = in[i + 2];
    float[] d = in[i + 3];
    for (int j = 0; j < length; j++) {
      out[j] += (p * a[j] + q * b[j]) + (r * c[j] + s * d[j]);
    }
  }

  static void addScaled(float[] out, float weight, float[] in, int length) {
    for (int j = 0; j < length; j++) {
      out[j] += weight * in[j];
    }
  }

  /** Adds {@code a[aFrom + i] * b[bFrom + i * bStep]}, element by element, for i below count. */
  static void addProducts(
      float[] out,
      float[][] a,
      int aFrom,
      float[][] b,
      int bFrom,
      int bStep,
      int count,
      int length) {
    int i = 0;
    for (; i + 2 <= count; i += 2) {
      int at = bFrom + i * bStep;
      addTwoProducts(out, a[aFrom + i], b[at], a[aFrom + i + 1], b[at + bStep], length);
    }
    if (i < count) {
      addProduct(out, 1, a[aFrom + i], b[bFrom + i * bStep], length);
    }
  }

  private static void addTwoProducts(
      float[] out, float[] a, float[] b, float[] c, float[] d, int length) {
    for (int j = 0; j < length; j++) {
      out[j] += a[j] * b[j] + c[j] * d[j];
    }
  }

  static void addProduct(float[] out, float weight, float[] a, float[] b, int length) {
    for (int j = 0; j < length; j++) {
      out[j] += weight * a[j] * b[j];
    }
  }

  /** Sets out to {@code a * b - c * d}, element by element. */
  static void productDifference(
      float[] out, float[] a, float[] b, float[] c, float[] d, int length) {
    for (int j = 0; j < length; j++) {
      out[j] = a[j] * b[j] - c[j] * d[j];
    }
  }

  /** Not vectorised, but its four sums keep the processor's adders busy. */
  static float dot(float[] a, float[] b, int length) {
    float p = 0;
    float q = 0;
    float r = 0;
    float s = 0;
    int j = 0;
    for (; j + 4 <= length; j += 4) {
      p += a[j] * b[j];
      q += a[j + 1] * b[j + 1];
      r += a[j + 2] * b[j + 2];
      s += a[j + 3] * b[j + 3];
    }
    for (; j < length; j++) {
      p += a[j] * b[j];
    }
    return (p + q) + (r + s);
  }

  /** Sets {@code out[column][row]} to {@code in[row][column]}. */
  static void transpose(float[][] out, float[][] in, int rows, int columns) {
    int row = 0;
    for (; row + 4 <= rows; row += 4) {
      float[] a = in[row];
      float[] b = in[row + 1];
      float[] c = in[row + 2];
      float[] d = in[row + 3];
      for (int column = 0; column < columns; column++) {
        float[] to = out[column];
        to[row] = a[column];
        to[row + 1] = b[column];
        to[row + 2] = c[column];
        to[row + 3] = d[column];
      }
    }
    for (; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        out[column][row] = in[row][column];
      }
    }
  }

  /** A gradient as a float. Vanishing ones become 0, since subnormal floats are very slow. */
  static float flushed(double gradient) {
    return Math.abs(gradient) < 1e-24 ? 0 : (float) gradient;
  }

  static float[][] narrow(double[][] rows) {
    float[][] narrow = new float[rows.length][rows[0].length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows[i].length; j++) {
        narrow[i][j] = (float) rows[i][j];
      }
    }
    return narrow;
  }

  static double[][] copy(double[][] rows) {
    return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
  }

  static double[][] zerosLike(double[][] rows) {
    return Arrays.stream(rows).map(row -> new double[row.length]).toArray(double[][]::new);
  }

  static void addTo(double[][] sums, double[][] rows) {
    for (int i = 0; i < sums.length; i++) {
      Matrices.addScaled(sums[i], 1, rows[i]);
    }
  }
}
