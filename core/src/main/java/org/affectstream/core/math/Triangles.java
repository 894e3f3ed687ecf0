package org.affectstream.core.math;

import java.util.function.UnaryOperator;

/**
 * Symmetric matrices of one size, stored one after another in a flat array. Each is its upper
 * triangle, row after row, so that 12 covariances of 8 sites are 12 × 36 numbers.
 *
 * @param size the rows of each matrix
 */
public record Triangles(int size) {
  /** The layout in which that many matrices fill the array. */
  public static Triangles of(double[] packed, int matrices) {
    return new Triangles((int) Math.sqrt(2.0 * packed.length / matrices));
  }

  /** The numbers that one matrix takes. */
  public int length() {
    return size * (size + 1) / 2;
  }

  /** Shape [size][size]: the matrix with that index. */
  public double[][] get(double[] packed, int index) {
    double[][] matrix = new double[size][size];
    for (int i = 0, at = index * length(); i < size; at += size - i, i++) {
      System.arraycopy(packed, at, matrix[i], i, size - i);
    }
    return Matrices.mirrorUpper(matrix);
  }

  public void set(double[] packed, int index, double[][] matrix) {
    for (int i = 0, at = index * length(); i < size; at += size - i, i++) {
      System.arraycopy(matrix[i], i, packed, at, size - i);
    }
  }

  /** A new array that holds a function of each matrix. */
  public double[] map(double[] packed, UnaryOperator<double[][]> function) {
    double[] mapped = new double[packed.length];
    for (int index = 0; index < packed.length / length(); index++) {
      set(mapped, index, function.apply(get(packed, index)));
    }
    return mapped;
  }

  public double trace(double[] packed, int index) {
    double trace = 0;
    for (int i = 0, at = index * length(); i < size; at += size - i, i++) {
      trace += packed[at];
    }
    return trace;
  }

  /**
   * Moves each matrix, in place, that fraction of the way to the multiple of the identity with its
   * trace, and adds {@code floor} to its diagonal.
   */
  public void shrink(double[] packed, double fraction, double floor) {
    for (int index = 0, from = 0; from < packed.length; index++, from += length()) {
      double added = fraction * trace(packed, index) / size + floor;
      for (int at = from, end = from + length(); at < end; at++) {
        packed[at] *= 1 - fraction;
      }
      for (int i = 0, at = from; i < size; at += size - i, i++) {
        packed[at] += added;
      }
    }
  }

  /** w' S w, for the matrix S with that index. */
  public double quadraticForm(double[] packed, int index, double[] w) {
    double[] form = new double[1];
    quadraticForms(packed, index, new double[][] {w}, form, 0);
    return form[0];
  }

  /**
   * Writes w' S w, for the matrix S with that index and each row w of {@code filters}, to {@code
   * out} from {@code outFrom} on.
   */
  public void quadraticForms(
      double[] packed, int index, double[][] filters, double[] out, int outFrom) {
    // Four filters a pass share each load of S, and their four sums overlap in the processor.
    // A last pass that is short of filters repeats the last one.
    int last = filters.length - 1;
    for (int f = 0; f <= last; f += 4) {
      double[] w0 = filters[f];
      double[] w1 = filters[Math.min(f + 1, last)];
      double[] w2 = filters[Math.min(f + 2, last)];
      double[] w3 = filters[Math.min(f + 3, last)];
      double half0 = 0;
      double half1 = 0;
      double half2 = 0;
      double half3 = 0;
      for (int i = 0, at = index * length(); i < size; i++) {
        double diagonal = 0.5 * packed[at++];
        double row0 = diagonal * w0[i];
        double row1 = diagonal * w1[i];
        double row2 = diagonal * w2[i];
        double row3 = diagonal * w3[i];
        for (int j = i + 1; j < size; j++) {
          double entry = packed[at++];
          row0 += entry * w0[j];
          row1 += entry * w1[j];
          row2 += entry * w2[j];
          row3 += entry * w3[j];
        }
        half0 += row0 * w0[i];
        half1 += row1 * w1[i];
        half2 += row2 * w2[i];
        half3 += row3 * w3[i];
      }
      out[outFrom + f] = 2 * half0;
      out[outFrom + Math.min(f + 1, last)] = 2 * half1;
      out[outFrom + Math.min(f + 2, last)] = 2 * half2;
      out[outFrom + Math.min(f + 3, last)] = 2 * half3;
    }
  }
}
