package org.affectstream.core.math;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.eig.SymmetricQRAlgorithmDecomposition_DDRM;

/**
 * The solution of a symmetric eigenproblem.
 *
 * @param values shape [n], largest first
 * @param vectors shape [n][n], one a row. Each one's entry of largest magnitude is positive
 */
public record Eigen(double[] values, double[][] vectors) {
  /*
   * EJML's implicit QR on the tridiagonal form is single-threaded and needs only arithmetic and
   * square roots, which IEEE 754 fixes, so it gives the same bits on any JDK. (Its one use of sine
   * and cosine is a rescue after 15 sweeps without progress; Wilkinson's shift takes about two.)
   * The generalised problem is reduced by whitening, not by Cholesky, so that a singular right-hand
   * side needs no case of its own: its eigenvalues are raised to a floor.
   */

  /** Relative to the largest eigenvalue; anything smaller is rounding error. */
  private static final double FLOOR = 1e-14;

  /** Solves A v = λ v for a symmetric A of shape [n][n]. The vectors have unit length. */
  public static Eigen of(double[][] symmetric) {
    int n = symmetric.length;
    if (n == 1) {
      return new Eigen(symmetric[0].clone(), new double[][] {{1}});
    }
    var solver = new SymmetricQRAlgorithmDecomposition_DDRM(true);
    solver.setComputeVectorsWithValues(true);
    if (!solver.decompose(new DMatrixRMaj(symmetric))) {
      throw new IllegalStateException(
          "the eigenvalues of a " + n + " by " + n + " matrix did not converge");
    }
    Integer[] order = new Integer[n];
    Arrays.setAll(order, i -> i);
    Arrays.sort(order, Comparator.comparingDouble(i -> -solver.getEigenvalue(i).real));
    double[] values = new double[n];
    double[][] vectors = new double[n][];
    for (int i = 0; i < n; i++) {
      values[i] = solver.getEigenvalue(order[i]).real;
      vectors[i] = peakPositive(Objects.requireNonNull(solver.getEigenVector(order[i])).data);
    }
    return new Eigen(values, vectors);
  }

  /**
   * Solves A v = λ B v for a symmetric A and a positive semi-definite B other than zero. The
   * vectors are scaled so that v' B v = 1.
   */
  public static Eigen generalised(double[][] a, double[][] b) {
    double[][] whitener = of(b).inverseSqrt();
    Eigen whitened = of(Matrices.congruence(whitener, a));
    double[][] vectors = Matrices.multiply(whitened.vectors, whitener);
    Arrays.setAll(vectors, i -> peakPositive(vectors[i]));
    return new Eigen(whitened.values, vectors);
  }

  /** Those of the eigenvalues, with their vectors. */
  public Eigen select(int[] indexes) {
    return new Eigen(
        Arrays.stream(indexes).mapToDouble(i -> values[i]).toArray(),
        Arrays.stream(indexes).mapToObj(i -> vectors[i]).toArray(double[][]::new));
  }

  /** The logarithm of the decomposed matrix, which is positive semi-definite and not zero. */
  public double[][] log() {
    return map(value -> StrictMath.log(floored(value)));
  }

  /** The exponential of the decomposed matrix. */
  public double[][] exp() {
    return map(StrictMath::exp);
  }

  /** The symmetric W for which W A W is the identity; A as for {@link #log}. */
  public double[][] inverseSqrt() {
    return map(value -> 1 / Math.sqrt(floored(value)));
  }

  /** The matrix with the same eigenvectors, and a function of each eigenvalue. */
  public double[][] map(DoubleUnaryOperator function) {
    int n = values.length;
    double[][] result = new double[n][n];
    for (int k = 0; k < n; k++) {
      double value = function.applyAsDouble(values[k]);
      for (int i = 0; i < n; i++) {
        Matrices.addScaled(result[i], value * vectors[k][i], vectors[k]);
      }
    }
    return Matrices.mirrorUpper(result);
  }

  private double floored(double value) {
    return Math.max(value, FLOOR * values[0]);
  }

  private static double[] peakPositive(double[] vector) {
    return vector[Matrices.peak(vector)] < 0 ? Matrices.scaled(vector, -1) : vector;
  }
}
