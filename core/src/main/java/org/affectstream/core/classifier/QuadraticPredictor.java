package org.affectstream.core.classifier;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Bayes' rule over a normal density for each class, with equal priors.
 *
 * @param densities shape [classes]
 * @param seen shape [classes]; false for a class that had no example and is never predicted
 */
public record QuadraticPredictor(List<Gaussian> densities, boolean[] seen)
    implements DiscriminantPredictor {
  public QuadraticPredictor {
    Check.given("quadratic classifier: densities", densities);
    Check.seen("quadratic classifier", seen, densities.size());
    for (Gaussian density : densities) {
      Check.given("quadratic classifier: a density", density);
      Check.length(
          "quadratic classifier: a mean", density.mean().length, densities.get(0).mean().length);
    }
    densities = List.copyOf(densities);
  }

  /** Fits a density to each class that has examples. */
  static QuadraticPredictor of(List<Moments> classes, IntFunction<Gaussian> fit) {
    boolean[] seen = new boolean[classes.size()];
    List<Gaussian> densities = new ArrayList<>();
    for (int k = 0; k < seen.length; k++) {
      double[] mean = classes.get(k).mean();
      seen[k] = classes.get(k).count() > 0;
      densities.add(
          seen[k] ? fit.apply(k) : new Gaussian(mean, mean, new double[0][], new double[0][], 0));
    }
    return new QuadraticPredictor(densities, seen);
  }

  @Override
  public double[] probabilities(double[] features) {
    return Probabilities.softmax(scores(features));
  }

  @Override
  public double[] scores(double[] features) {
    Check.length(
        "quadratic classifier: the features", features.length, densities.get(0).mean().length);
    return Probabilities.ofSeen(
        densities.stream().mapToDouble(density -> density.logDensity(features)).toArray(), seen);
  }
}
