package org.affectstream.core.recipe;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.math.Triangles;

/**
 * One class against the others. Two classes make one contrast, and more make one each.
 *
 * @param label the class
 * @param own its mean measurement
 * @param rest the mean of the other classes' means, so that their sizes do not matter
 */
record Contrast(int label, double[] own, double[] rest) {
  /** The contrasts among the classes that have examples, whose rows are transformed first. */
  static List<Contrast> among(Examples examples, UnaryOperator<double[]> transform) {
    int[] sizes = examples.classSizes();
    int[] present = IntStream.range(0, sizes.length).filter(label -> sizes[label] > 0).toArray();
    if (present.length < 2) {
      throw new InputException(
          "spatial filters need training windows of at least 2 classes, and these have only 1");
    }
    double[][] means = new double[sizes.length][examples.columns()];
    for (int i = 0; i < examples.size(); i++) {
      int label = examples.labels()[i];
      Matrices.addScaled(means[label], 1.0 / sizes[label], transform.apply(examples.rows()[i]));
    }
    return Arrays.stream(present)
        .limit(present.length == 2 ? 1 : present.length)
        .mapToObj(label -> new Contrast(label, means[label], meanOfOthers(means, present, label)))
        .toList();
  }

  /** The logarithm of own over rest, from the class's share of their sum. */
  static double logRatio(double share) {
    return LogPowers.of(share) - LogPowers.of(1 - share);
  }

  double[] total() {
    double[] total = own.clone();
    Matrices.addScaled(total, 1, rest);
    return total;
  }

  /** Shape [filters]: the class's share of each filter's power, in that matrix of covariances. */
  double[] shares(Triangles layout, int matrix, double[][] filters) {
    double[] total = total();
    return Arrays.stream(filters)
        .mapToDouble(
            w -> layout.quadraticForm(own, matrix, w) / layout.quadraticForm(total, matrix, w))
        .toArray();
  }

  private static double[] meanOfOthers(double[][] means, int[] present, int label) {
    return Matrices.mean(
        Arrays.stream(present).filter(other -> other != label).mapToObj(i -> means[i]).toList());
  }
}
