package org.affectstream.core.classifier;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded examples for the classifiers' tests and benchmark. */
final class SyntheticExamples {
  private SyntheticExamples() {}

  /**
   * Classes in turn, a trial each; a class's mean is {@code effect} on every column whose number is
   * its own, modulo the class count. Neighbouring columns are correlated.
   */
  static Examples clusters(
      int trials, int perTrial, int columns, int classes, double effect, long seed) {
    Random random = new Random(seed);
    int[] trialOf = IntStream.range(0, trials * perTrial).map(i -> i / perTrial).toArray();
    int[] labels = Arrays.stream(trialOf).map(trial -> trial % classes).toArray();
    double[][] rows = new double[labels.length][columns];
    for (int i = 0; i < rows.length; i++) {
      double noise = random.nextGaussian();
      for (int j = 0; j < columns; j++) {
        noise = 0.8 * noise + 0.6 * random.nextGaussian();
        rows[i][j] = noise + (j % classes == labels[i] ? effect : 0);
      }
    }
    return new Examples(rows, labels, trialOf, classes);
  }

  /** The same rows as {@code rings} in classifier_reference.py. */
  static Examples rings(int count, int first) {
    int[] index = IntStream.range(first, first + count).toArray();
    double[][] rows =
        Arrays.stream(index).mapToObj(SyntheticExamples::ringRow).toArray(double[][]::new);
    return new Examples(rows, Arrays.stream(index).map(i -> i % 3).toArray(), index, 3);
  }

  private static double[] ringRow(int index) {
    double[] u =
        IntStream.of(2, 3, 5, 7, 11, 13).mapToDouble(p -> (index * Math.sqrt(p)) % 1).toArray();
    double radius = 0.5 + 0.6 * (index % 3) + 0.8 * (u[0] - 0.5);
    double[] row = Arrays.stream(u).map(value -> 3 * value - 1.5).toArray();
    row[0] = radius * Math.cos(2 * Math.PI * u[1]);
    row[1] = radius * Math.sin(2 * Math.PI * u[1]);
    return row;
  }

  static double accuracy(Predictor predictor, Examples examples) {
    return IntStream.range(0, examples.size())
            .filter(
                i -> highest(predictor.probabilities(examples.rows()[i])) == examples.labels()[i])
            .count()
        / (double) examples.size();
  }

  static int highest(double[] values) {
    return IntStream.range(0, values.length)
        .reduce((a, b) -> values[b] > values[a] ? b : a)
        .orElseThrow();
  }
}
