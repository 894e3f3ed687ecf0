package org.affectstream.core.classifier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;

/** Fits one penalty after another on the same examples, keeping a warm solver for each class. */
final class LogisticPath {
  /** Past this, a Hessian costs more than the passes over the rows that it saves. */
  private static final int MOST_NEWTON_COLUMNS = 256;

  private final Examples examples;
  private final double tolerance;
  private final int[] seenClasses;
  private final List<PenalisedSolver> solvers = new ArrayList<>();

  LogisticPath(Examples examples, boolean intercept, double tolerance) {
    this.examples = examples;
    this.tolerance = tolerance;
    boolean[] seen = Balance.seen(examples);
    seenClasses = IntStream.range(0, seen.length).filter(k -> seen[k]).toArray();
    // Of two classes, the first one's regression is the mirror of the second's.
    for (int i = seenClasses.length > 2 ? 0 : 1; i < seenClasses.length; i++) {
      LogisticLoss loss = new LogisticLoss(examples, seenClasses[i], intercept);
      boolean tall = examples.columns() <= Math.min(MOST_NEWTON_COLUMNS, examples.size());
      solvers.add(tall ? new ProximalNewton(loss) : new OrthantLbfgs(loss));
    }
  }

  Predictor next(Logistic settings, Feedback feedback) {
    int columns = examples.columns();
    double strength = 1 / (settings.c() * examples.size());
    ElasticNet penalty =
        new ElasticNet(strength * settings.l1Ratio(), strength * (1 - settings.l1Ratio()), columns);
    double[][] weights = new double[examples.classCount()][columns];
    double[] offsets = new double[weights.length];
    for (int i = 0; i < solvers.size(); i++) {
      LogisticLoss.Point solution = solvers.get(i).minimise(penalty, tolerance);
      if (penalty.violation(solution) > 100 * tolerance) {
        feedback.warn(
            "logistic: the fit with c="
                + settings.c()
                + " did not converge, and its last weights are used; a smaller c converges sooner");
      }
      int label = seenClasses[seenClasses.length - solvers.size() + i];
      weights[label] = Arrays.copyOf(solution.at(), columns);
      offsets[label] = settings.intercept() ? solution.at()[columns] : 0;
    }
    if (seenClasses.length == 2) {
      weights[seenClasses[0]] = Vectors.scaled(-1, weights[seenClasses[1]]);
      offsets[seenClasses[0]] = -offsets[seenClasses[1]];
    }
    return new LogisticPredictor(weights, offsets, Balance.seen(examples));
  }
}
