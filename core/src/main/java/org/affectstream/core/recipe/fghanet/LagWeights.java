package org.affectstream.core.recipe.fghanet;

/**
 * The filters in the form that {@link LagKernel} applies.
 *
 * @param outputs N, the length of a temporal filter's output
 * @param spatial shape [F1][sites]
 * @param ofSums shape [F2][taps]: they give the mean from a component's total and edge differences
 * @param ofProducts shape [F2][products]: they give the mean square from P, in {@link #row} order
 */
record LagWeights(
    Filters filters, int outputs, float[][] spatial, float[][] ofSums, float[][] ofProducts) {

  /** The same weights with the temporal filter as the last index, for the backward pass. */
  record Transposed(float[][] ofSums, float[][] ofProducts) {}

  static int productCount(int taps) {
    return taps * (taps + 1) / 2;
  }

  /** Where P[a][d] is kept; d is below {@code taps - a}. */
  static int row(int a, int d, int taps) {
    return a * taps - a * (a - 1) / 2 + d;
  }

  static LagWeights of(Filters filters, int samples) {
    double[][] temporal = filters.temporal();
    int taps = temporal[0].length;
    int outputs = samples - taps + 1;
    float[][] ofSums = new float[temporal.length][taps];
    float[][] ofProducts = new float[temporal.length][productCount(taps)];
    for (int k = 0; k < temporal.length; k++) {
      double[] h = temporal[k];
      double tail = 0;
      double[] diagonalTails = new double[taps];
      for (int a = taps - 1; a >= 0; a--) {
        double scaled = h[a] / outputs;
        tail += scaled;
        ofSums[k][a] = (float) tail;
        int first = row(a, 0, taps);
        for (int d = 0; a + d < taps; d++) {
          diagonalTails[d] += timesInMatrix(d) * scaled * h[a + d];
          ofProducts[k][first + d] = (float) diagonalTails[d];
        }
      }
    }
    return new LagWeights(filters, outputs, Rows.narrow(filters.spatial()), ofSums, ofProducts);
  }

  /** Temporal filter k's gradient, from that of its two rows of weights. */
  double[] tapGradient(int k, float[] sumGradient, float[] productGradient) {
    double[] h = filters.temporal()[k];
    double[] gradient = new double[h.length];
    double head = 0;
    double[] diagonalHeads = new double[h.length];
    for (int a = 0; a < h.length; a++) {
      head += sumGradient[a];
      double own = head;
      int first = row(a, 0, h.length);
      for (int d = 0; a + d < h.length; d++) {
        diagonalHeads[d] += timesInMatrix(d) * productGradient[first + d];
        own += diagonalHeads[d] * h[a + d];
        gradient[a + d] += diagonalHeads[d] * h[a];
      }
      gradient[a] = (gradient[a] + own) / outputs;
    }
    return gradient;
  }

  Transposed transposed() {
    return new Transposed(transposed(ofSums), transposed(ofProducts));
  }

  private static float[][] transposed(float[][] rows) {
    float[][] columns = new float[rows[0].length][rows.length];
    Rows.transpose(columns, rows, rows.length, columns.length);
    return columns;
  }

  /** R is symmetric and only its upper triangle is kept. */
  private static double timesInMatrix(int lag) {
    return lag == 0 ? 1 : 2;
  }
}
