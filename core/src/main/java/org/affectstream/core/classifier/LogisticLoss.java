package org.affectstream.core.classifier;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The weighted mean log loss of one class against the rest. Its parameters are a weight for each
 * column and then, if there is one, the intercept.
 */
final class LogisticLoss {
  /** The loss and its gradient at some parameters. */
  record Point(double[] at, double loss, double[] gradient) {}

  private static final int BLOCK_ROWS = 256;

  private final Examples examples;
  private final int positive;
  private final int size;

  /** Shape [classes]: the weight of one example. All examples together weigh 1. */
  private final double[] weights;

  LogisticLoss(Examples examples, int positive, boolean intercept) {
    this.examples = examples;
    this.positive = positive;
    size = examples.columns() + (intercept ? 1 : 0);
    int[] sizes = examples.classSizes();
    int others = Balance.seenCount(examples) - 1;
    weights = new double[sizes.length];
    Arrays.setAll(weights, k -> sizes[k] == 0 ? 0 : 0.5 / sizes[k] / (k == positive ? 1 : others));
  }

  Point atZero() {
    return at(new double[size]);
  }

  /**
   * One pass over the rows, where nearly all of a search's time goes. A row's loss is max(-margin,
   * 0) + log(1 + exp(-|margin|)); those last terms are multiplied up, to take one logarithm for
   * hundreds of rows.
   */
  Point at(double[] parameters) {
    double[] gradient = new double[examples.columns()];
    double interceptGradient = 0;
    double loss = 0;
    double[] products = new double[weights.length];
    Arrays.fill(products, 1);
    for (int i = 0; i < examples.size(); i++) {
      double[] row = examples.rows()[i];
      int label = examples.labels()[i];
      double sign = label == positive ? 1 : -1;
      double margin = sign * score(row, parameters);
      double tail = StrictMath.exp(-Math.abs(margin));
      double residual = -sign * weights[label] * (margin > 0 ? tail : 1) / (1 + tail);
      Vectors.addScaled(gradient, residual, row);
      interceptGradient += residual;
      loss += weights[label] * Math.max(-margin, 0);
      products[label] *= 1 + tail;
      if (products[label] > 1e100) {
        loss += weights[label] * StrictMath.log(products[label]);
        products[label] = 1;
      }
    }
    for (int k = 0; k < products.length; k++) {
      loss += weights[k] * StrictMath.log(products[k]);
    }
    return new Point(parameters, loss, extended(gradient, interceptGradient));
  }

  /** Shape [parameters][parameters]. */
  double[][] hessian(double[] parameters) {
    double[][] hessian = new double[size][size];
    for (int from = 0; from < examples.size(); from += BLOCK_ROWS) {
      double[][] block =
          IntStream.range(from, Math.min(from + BLOCK_ROWS, examples.size()))
              .mapToObj(i -> rootOfCurvature(i, parameters))
              .toArray(double[][]::new);
      double[][] gram = Vectors.gram(block, size);
      for (int j = 0; j < size; j++) {
        for (int k = 0; k <= j; k++) {
          hessian[j][k] += gram[j][k];
          hessian[k][j] = hessian[j][k];
        }
      }
    }
    return hessian;
  }

  private double[] rootOfCurvature(int example, double[] parameters) {
    double[] row = examples.rows()[example];
    double tail = StrictMath.exp(-Math.abs(score(row, parameters)));
    double root = Math.sqrt(weights[examples.labels()[example]] * tail) / (1 + tail);
    return extended(Vectors.scaled(root, row), root);
  }

  private double score(double[] row, double[] parameters) {
    return Vectors.dot(row, parameters) + (size > row.length ? parameters[row.length] : 0);
  }

  private double[] extended(double[] perColumn, double forIntercept) {
    if (size == perColumn.length) {
      return perColumn;
    }
    double[] all = Arrays.copyOf(perColumn, size);
    all[size - 1] = forIntercept;
    return all;
  }
}
