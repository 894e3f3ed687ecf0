package org.affectstream.core.classifier;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.affectstream.core.base.InputException;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/** The factor L of a positive definite matrix L L'. */
final class Cholesky {
  private final DMatrixRMaj lower;
  private final int size;

  /**
   * Factors {@code scale * A + ridge * I}.
   *
   * @param triangle the lower triangle of a positive semi-definite A
   */
  Cholesky(double[][] triangle, double scale, double ridge) {
    size = triangle.length;
    lower = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        double value = scale * triangle[i][j] + (i == j ? ridge : 0);
        lower.set(i, j, value);
        lower.set(j, i, value);
      }
    }
    if (!new CholeskyDecompositionInner_DDRM(true).decompose(lower)) {
      throw new InputException("the features' covariance is singular; use more shrinkage");
    }
  }

  /** L⁻¹ b, as a new array. */
  double[] forward(double[] b) {
    double[] x = b.clone();
    TriangularSolver_DDRM.solveL(lower.data, x, size);
    return x;
  }

  /** (L L')⁻¹ b, as a new array. */
  double[] solve(double[] b) {
    double[] x = forward(b);
    TriangularSolver_DDRM.solveTranL(lower.data, x, size);
    return x;
  }

  /** L⁻¹, as rows that grow by one. */
  double[][] inverseFactor() {
    double[] inverse = lower.data.clone();
    TriangularSolver_DDRM.invertLower(inverse, size);
    double[][] rows = new double[size][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(inverse, i * size, i * size + i + 1));
    return rows;
  }

  /** Of L L'. */
  double logDeterminant() {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += 2 * StrictMath.log(lower.get(i, i));
    }
    return sum;
  }

  /** The square of L's least pivot: an upper bound on the least eigenvalue. */
  double leastPivot() {
    return IntStream.range(0, size)
        .mapToDouble(i -> lower.get(i, i) * lower.get(i, i))
        .min()
        .orElse(0);
  }
}
