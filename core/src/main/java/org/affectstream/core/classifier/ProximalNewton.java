package org.affectstream.core.classifier;

/**
 * The solver for many rows and few columns (Lee, Sun and Saunders 2014, doi:10.1137/130921428).
 *
 * <p>Design note. With 37,000 rows of 135 columns, a pass over the rows costs as much as several
 * hundred sweeps of coordinate descent over the 135 x 135 Hessian, and forming that Hessian costs
 * some twenty passes. So each step solves the penalised quadratic model closely, and spends one
 * pass to check it. The Hessian is that of the loss alone: it outlives a change of penalty, is kept
 * current by BFGS updates, and is formed anew only when progress slows. Along a path of penalties a
 * fit then takes a few passes.
 */
final class ProximalNewton implements PenalisedSolver {
  private static final int MOST_STEPS = 300;
  private static final int STEPS_PER_HESSIAN = 6;
  private static final int MOST_SWEEPS = 2_000;
  private static final int MOST_HALVINGS = 40;

  /** Keeps a constant feature, which has no curvature, from dividing by zero. */
  private static final double LEAST_CURVATURE = 1e-12;

  private final LogisticLoss loss;
  private LogisticLoss.Point point;
  private double[][] hessian;

  ProximalNewton(LogisticLoss loss) {
    this.loss = loss;
    point = loss.atZero();
    hessian = loss.hessian(point.at());
  }

  @Override
  public LogisticLoss.Point minimise(ElasticNet penalty, double tolerance) {
    for (int step = 1; step <= MOST_STEPS; step++) {
      double violation = penalty.violation(point);
      if (violation <= tolerance) {
        break;
      }
      if (step % STEPS_PER_HESSIAN == 0) {
        hessian = loss.hessian(point.at());
      }
      moveTowards(modelMinimum(penalty, Math.max(0.1 * tolerance, 1e-3 * violation)), penalty);
    }
    return point;
  }

  private double[] modelMinimum(ElasticNet penalty, double tolerance) {
    double[] target = point.at().clone();
    double[] gradient = point.gradient().clone();
    double largestMove = Double.POSITIVE_INFINITY;
    for (int sweep = 0; sweep < MOST_SWEEPS && largestMove > tolerance; sweep++) {
      largestMove = 0;
      for (int j = 0; j < target.length; j++) {
        double curvature = Math.max(hessian[j][j], LEAST_CURVATURE);
        double pull = ElasticNet.shrink(curvature * target[j] - gradient[j], penalty.l1At(j));
        double best = pull / (curvature + penalty.l2At(j));
        double move = best - target[j];
        if (move != 0) {
          Vectors.addScaled(gradient, move, hessian[j]);
          target[j] = best;
          largestMove = Math.max(largestMove, Math.abs(move) * (curvature + penalty.l2At(j)));
        }
      }
    }
    return target;
  }

  private void moveTowards(double[] target, ElasticNet penalty) {
    double[] direction = Vectors.minus(target, point.at());
    double promised =
        Vectors.dot(point.gradient(), direction) + penalty.of(target) - penalty.of(point.at());
    double[] trial = target;
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      LogisticLoss.Point next = loss.at(trial);
      if (penalty.accepts(point, next, Math.scalb(promised, -halvings))) {
        update(Vectors.minus(trial, point.at()), Vectors.minus(next.gradient(), point.gradient()));
        point = next;
        return;
      }
      trial = point.at().clone();
      Vectors.addScaled(trial, Math.scalb(0.5, -halvings), direction);
    }
  }

  /** BFGS: makes the Hessian agree with the change in gradient that the step brought. */
  private void update(double[] step, double[] change) {
    double[] expected = Vectors.affine(hessian, step, new double[step.length]);
    double expectedCurvature = Vectors.dot(expected, step);
    double curvature = Vectors.dot(change, step);
    if (Math.min(curvature, expectedCurvature) > LEAST_CURVATURE * Vectors.dot(step, step)) {
      for (int j = 0; j < step.length; j++) {
        Vectors.addScaled(hessian[j], change[j] / curvature, change);
        Vectors.addScaled(hessian[j], -expected[j] / expectedCurvature, expected);
      }
    }
  }
}
