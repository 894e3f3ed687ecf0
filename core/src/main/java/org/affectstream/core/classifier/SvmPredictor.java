package org.affectstream.core.classifier;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Machines for pairs of classes. Their odds are coupled as by Price et al. 1995: a class's share is
 * 1 / (1 + the sum of the odds against it).
 *
 * @param vectors shape [support vectors][columns], shared by the machines
 * @param seen shape [classes]; false for a class that had no example and is never predicted
 */
public record SvmPredictor(Svm settings, double[][] vectors, List<Machine> machines, boolean[] seen)
    implements Predictor {
  /** Keeps the sum of odds finite. */
  private static final double MOST_LOG_ODDS = 500;

  /**
   * The log odds of the first class against the second are slope × (Σ coefficient × similarity +
   * offset).
   *
   * @param vectors indexes of its support vectors
   * @param coefficients one for each of them
   */
  public record Machine(
      int first, int second, int[] vectors, double[] coefficients, double offset, double slope) {
    public Machine {
      Check.given("svm: a machine's vectors", vectors);
      Check.vector("svm: a machine's coefficients", coefficients, vectors.length);
      Check.vector("svm: a machine's offset and slope", new double[] {offset, slope});
    }

    double decision(double[] similarities) {
      double sum = offset;
      for (int i = 0; i < vectors.length; i++) {
        sum += coefficients[i] * similarities[vectors[i]];
      }
      return sum;
    }
  }

  public SvmPredictor {
    Check.given("svm: settings", settings);
    Check.matrix("svm: vectors", vectors);
    Check.given("svm: seen", seen);
    Check.seen("svm", seen, seen.length);
    Check.given("svm: machines", machines);
    for (Machine machine : machines) {
      Check.given("svm: a machine", machine);
      Check.indexes(
          "svm: a machine's classes", new int[] {machine.first(), machine.second()}, seen.length);
      Check.indexes("svm: a machine's vectors", machine.vectors(), vectors.length);
    }
    machines = List.copyOf(machines);
  }

  @Override
  public double[] probabilities(double[] features) {
    return Probabilities.softmax(scores(features));
  }

  @Override
  public double[] scores(double[] features) {
    double[] decisions = decisions(features);
    double[] oddsAgainst = new double[seen.length];
    for (int m = 0; m < decisions.length; m++) {
      Machine machine = machines.get(m);
      double logOdds =
          Math.max(-MOST_LOG_ODDS, Math.min(MOST_LOG_ODDS, machine.slope() * decisions[m]));
      oddsAgainst[machine.first()] += StrictMath.exp(-logOdds);
      oddsAgainst[machine.second()] += StrictMath.exp(logOdds);
    }
    return Probabilities.ofSeen(
        Arrays.stream(oddsAgainst).map(odds -> -StrictMath.log1p(odds)).toArray(), seen);
  }

  /** Under a linear kernel, each class's weights summed over its pairs, over the class count. */
  @Override
  public Optional<double[][]> linearWeights() {
    if (settings.kernel() != Svm.Kernel.LINEAR) {
      return Optional.empty();
    }
    int columns = vectors[0].length;
    double[][] weights = new double[seen.length][columns];
    for (Machine machine : machines) {
      for (int i = 0; i < machine.vectors().length; i++) {
        double share = machine.coefficients()[i] * settings.gamma(columns) / seen.length;
        Vectors.addScaled(weights[machine.first()], share, vectors[machine.vectors()[i]]);
        Vectors.addScaled(weights[machine.second()], -share, vectors[machine.vectors()[i]]);
      }
    }
    return Optional.of(weights);
  }

  /** Shape [machines]. */
  double[] decisions(double[] features) {
    Check.length("svm: the features", features.length, vectors[0].length);
    double[] similarities =
        Arrays.stream(vectors).mapToDouble(v -> settings.similarity(v, features)).toArray();
    return machines.stream().mapToDouble(machine -> machine.decision(similarities)).toArray();
  }
}
