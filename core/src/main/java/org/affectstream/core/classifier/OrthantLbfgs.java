package org.affectstream.core.classifier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The solver for many columns: limited-memory BFGS, kept within an orthant at each step so that an
 * L1 penalty is smooth there (Andrew and Gao 2007, doi:10.1145/1273496.1273501). It needs memory
 * for a few vectors, where a Hessian of tangent-space features could take gigabytes.
 */
final class OrthantLbfgs implements PenalisedSolver {
  private static final int MOST_STEPS = 3_000;
  private static final int MEMORY = 12;
  private static final int MOST_HALVINGS = 40;

  /** A step, and the change in the smooth part's gradient that it brought. */
  private record Secant(double[] step, double[] change) {}

  private final LogisticLoss loss;
  private LogisticLoss.Point point;

  OrthantLbfgs(LogisticLoss loss) {
    this.loss = loss;
    point = loss.atZero();
  }

  @Override
  public LogisticLoss.Point minimise(ElasticNet penalty, double tolerance) {
    List<Secant> memory = new ArrayList<>();
    for (int step = 0; step < MOST_STEPS && penalty.violation(point) > tolerance; step++) {
      double[] slope = penalty.slope(point);
      LogisticLoss.Point next = search(direction(slope, memory), slope, penalty);
      if (next == null) {
        break;
      }
      memory.add(secantTo(next, penalty));
      if (memory.size() > MEMORY) {
        memory.remove(0);
      }
      point = next;
    }
    return point;
  }

  /** The two-loop recursion, over the parameters that the penalty does not hold at zero. */
  private double[] direction(double[] slope, List<Secant> memory) {
    List<Secant> secants =
        memory.stream()
            .map(s -> new Secant(free(s.step(), slope), free(s.change(), slope)))
            .filter(
                s -> Vectors.dot(s.step(), s.change()) > 1e-12 * Vectors.dot(s.step(), s.step()))
            .toList();
    double[] direction = Vectors.scaled(-1, slope);
    double[] curvatures =
        secants.stream().mapToDouble(s -> Vectors.dot(s.step(), s.change())).toArray();
    double[] shares = new double[secants.size()];
    for (int m = shares.length - 1; m >= 0; m--) {
      shares[m] = Vectors.dot(secants.get(m).step(), direction) / curvatures[m];
      Vectors.addScaled(direction, -shares[m], secants.get(m).change());
    }
    if (shares.length > 0) {
      double[] change = secants.get(shares.length - 1).change();
      direction =
          Vectors.scaled(curvatures[shares.length - 1] / Vectors.dot(change, change), direction);
    }
    for (int m = 0; m < shares.length; m++) {
      double back = Vectors.dot(secants.get(m).change(), direction) / curvatures[m];
      Vectors.addScaled(direction, shares[m] - back, secants.get(m).step());
    }
    return direction;
  }

  private double[] free(double[] values, double[] slope) {
    double[] kept = values.clone();
    for (int j = 0; j < kept.length; j++) {
      if (slope[j] == 0 && point.at()[j] == 0) {
        kept[j] = 0;
      }
    }
    return kept;
  }

  private LogisticLoss.@Nullable Point search(
      double[] direction, double[] slope, ElasticNet penalty) {
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      double[] trial = point.at().clone();
      Vectors.addScaled(trial, Math.scalb(1.0, -halvings), direction);
      for (int j = 0; j < trial.length; j++) {
        double side = point.at()[j] == 0 ? -slope[j] : point.at()[j];
        if (penalty.l1At(j) > 0 && trial[j] * side <= 0) {
          trial[j] = 0;
        }
      }
      LogisticLoss.Point next = loss.at(trial);
      double promised = Vectors.dot(slope, Vectors.minus(trial, point.at()));
      if (promised < 0 && penalty.accepts(point, next, promised)) {
        return next;
      }
    }
    return null;
  }

  private Secant secantTo(LogisticLoss.Point next, ElasticNet penalty) {
    double[] step = Vectors.minus(next.at(), point.at());
    double[] change = Vectors.minus(next.gradient(), point.gradient());
    Arrays.setAll(change, j -> change[j] + penalty.l2At(j) * step[j]);
    return new Secant(step, change);
  }
}
