package org.affectstream.core.classifier;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;

/** Trains the machine of each pair of classes, and gathers them into one predictor. */
final class SvmFit {
  private static final int CALIBRATION_FOLDS = 3;

  /** Odds of e² to 1 on the margin, for a machine that is not calibrated. */
  private static final double USUAL_SLOPE = 2;

  /** Above zero, so that a machine that fails on held-out trials is unsure but never reversed. */
  private static final double LEAST_SLOPE = 0.01;

  private static final double MOST_SLOPE = 1e4;

  private record Pair(int first, int second, Examples examples, LibSvm.Solution solution) {}

  /** A held-out window's decision, positive when right, with its weight and Platt's target. */
  private record Margin(double value, double weight, double target) {}

  private final Svm settings;
  private final Feedback feedback;
  private final boolean[] seen;
  private final int columns;
  private final List<Pair> pairs = new ArrayList<>();

  SvmFit(Svm settings, Examples examples, Feedback feedback) {
    this.settings = settings;
    this.feedback = feedback;
    seen = Balance.seen(examples);
    columns = examples.columns();
    for (int first = 0; first < seen.length; first++) {
      for (int second = first + 1; second < seen.length; second++) {
        if (seen[first] && seen[second]) {
          Examples both = only(examples, first, second);
          pairs.add(new Pair(first, second, both, train(settings, both, first)));
        }
      }
    }
  }

  SvmPredictor calibrated(long seed) {
    return predictor(pair -> slope(pair, seed));
  }

  SvmPredictor uncalibrated() {
    return predictor(pair -> USUAL_SLOPE);
  }

  private static Examples only(Examples examples, int first, int second) {
    int[] labels = examples.labels();
    return examples.subset(
        IntStream.range(0, labels.length)
            .filter(i -> labels[i] == first || labels[i] == second)
            .toArray());
  }

  private LibSvm.Solution train(Svm wanted, Examples examples, int positive) {
    for (double c = wanted.c(); c >= 1e-6; c /= 10) {
      Optional<LibSvm.Solution> solution =
          LibSvm.train(
              new Svm(wanted.kernel(), c, wanted.scale(), wanted.degree()), examples, positive);
      if (solution.isPresent()) {
        if (c < wanted.c()) {
          feedback.warn(
              "svm: the fit with c=" + wanted.c() + " did not converge; c=" + c + " is used");
        }
        return solution.get();
      }
    }
    throw new InputException("svm: the fit does not converge at any c; use a larger scale");
  }

  /** Platt's scaling on held-out trials, without his offset, which would move the boundary. */
  private double slope(Pair pair, long seed) {
    List<Margin> margins = heldOutMargins(pair, seed);
    if (margins.isEmpty()) {
      feedback.warn(
          "svm: a class has a single training trial, so probabilities are not calibrated");
      return USUAL_SLOPE;
    }
    double low = LEAST_SLOPE;
    double high = MOST_SLOPE;
    for (int step = 0; step < 40; step++) {
      double middle = Math.sqrt(low * high);
      double gradient = 0;
      for (Margin margin : margins) {
        double right = Probabilities.sigmoid(middle * margin.value());
        gradient += margin.weight() * margin.value() * (right - margin.target());
      }
      if (gradient < 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private List<Margin> heldOutMargins(Pair pair, long seed) {
    int[] sizes = pair.examples().classSizes();
    List<Margin> margins = new ArrayList<>();
    for (TrialSplit split : TrialSplit.folds(pair.examples(), CALIBRATION_FOLDS, seed)) {
      LibSvm.Solution machine = train(pair.solution().settings(), split.fitted(), pair.first());
      for (int i = 0; i < split.heldOut().size(); i++) {
        int label = split.heldOut().labels()[i];
        double decision = machine.decision(split.heldOut().rows()[i]);
        double target = (sizes[label] + 1.0) / (sizes[label] + 2.0);
        margins.add(
            new Margin(label == pair.first() ? decision : -decision, 1.0 / sizes[label], target));
      }
    }
    return margins;
  }

  private SvmPredictor predictor(ToDoubleFunction<Pair> slopes) {
    List<double[]> vectors = new ArrayList<>();
    IdentityHashMap<double[], Integer> places = new IdentityHashMap<>();
    List<SvmPredictor.Machine> machines = new ArrayList<>();
    for (Pair pair : pairs) {
      LibSvm.Solution solution = compact(pair.solution());
      int[] used = new int[solution.vectors().length];
      for (int i = 0; i < used.length; i++) {
        double[] vector = solution.vectors()[i];
        used[i] = places.computeIfAbsent(vector, unused -> vectors.size());
        if (used[i] == vectors.size()) {
          vectors.add(vector);
        }
      }
      machines.add(
          new SvmPredictor.Machine(
              pair.first(),
              pair.second(),
              used,
              solution.coefficients(),
              solution.offset(),
              slopes.applyAsDouble(pair)));
    }
    if (vectors.isEmpty()) {
      vectors.add(new double[columns]); // a lone class needs no machine, but the shape is kept
    }
    return new SvmPredictor(settings, vectors.toArray(double[][]::new), machines, seen);
  }

  /** Under a linear kernel, the support vectors add up to one. */
  private LibSvm.Solution compact(LibSvm.Solution solution) {
    if (settings.kernel() != Svm.Kernel.LINEAR) {
      return solution;
    }
    double[] sum = new double[columns];
    for (int i = 0; i < solution.vectors().length; i++) {
      Vectors.addScaled(sum, solution.coefficients()[i], solution.vectors()[i]);
    }
    return new LibSvm.Solution(settings, new double[][] {sum}, new double[] {1}, solution.offset());
  }
}
