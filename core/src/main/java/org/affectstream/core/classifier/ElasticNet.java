package org.affectstream.core.classifier;

import java.util.Arrays;

/**
 * The penalty l1 |w|₁ + l2 |w|² / 2.
 *
 * @param columns how many parameters it covers; one more, the intercept, goes free
 */
record ElasticNet(double l1, double l2, int columns) {
  /** Armijo's constant: the share of the promised decrease that a step must deliver. */
  private static final double SUFFICIENT = 1e-4;

  /** Near the minimum, decreases are smaller than the rounding error of the loss. */
  private static final double ROUNDING = 1e-13;

  double l1At(int j) {
    return j < columns ? l1 : 0;
  }

  double l2At(int j) {
    return j < columns ? l2 : 0;
  }

  double of(double[] parameters) {
    double sum = 0;
    for (int j = 0; j < columns; j++) {
      sum += l1 * Math.abs(parameters[j]) + 0.5 * l2 * parameters[j] * parameters[j];
    }
    return sum;
  }

  /** The least subgradient of loss plus penalty: zero at the minimum, and only there. */
  double[] slope(LogisticLoss.Point point) {
    double[] slope = new double[point.at().length];
    for (int j = 0; j < slope.length; j++) {
      double value = point.at()[j];
      double smooth = point.gradient()[j] + l2At(j) * value;
      slope[j] = value == 0 ? shrink(smooth, l1At(j)) : smooth + Math.copySign(l1At(j), value);
    }
    return slope;
  }

  double violation(LogisticLoss.Point point) {
    return Arrays.stream(slope(point)).map(Math::abs).max().orElse(0);
  }

  /** Whether a step lowers loss plus penalty enough, given the (negative) change it promised. */
  boolean accepts(LogisticLoss.Point from, LogisticLoss.Point to, double promised) {
    return to.loss() + of(to.at())
        <= from.loss() + of(from.at()) + SUFFICIENT * promised + ROUNDING;
  }

  /** Moves a value towards zero by an amount, stopping there. */
  static double shrink(double value, double amount) {
    return Math.abs(value) <= amount ? 0 : value - Math.copySign(amount, value);
  }
}
