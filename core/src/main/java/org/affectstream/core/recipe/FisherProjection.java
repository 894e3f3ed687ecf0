package org.affectstream.core.recipe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.classifier.Scaler;
import org.affectstream.core.math.Eigen;
import org.affectstream.core.math.Matrices;

/**
 * The recursive Fisher discriminant: find the direction that separates the classes best, take it
 * out of the data, and repeat, so that two classes can give more than one feature.
 *
 * @param directions shape [directions][inputs]; with none, the inputs pass unchanged
 */
public record FisherProjection(double[][] directions) {
  /*
   * The inputs are standardised, and the within-class scatter W is shrunk, since studies often have
   * fewer windows than inputs. With the centred class means as the rows of M, Fisher's direction is
   * inverse(W) M' u for the leading eigenvector u of the small matrix M inverse(W) M'.
   */

  static final FisherProjection NONE = new FisherProjection(new double[0][]);

  private static final int MOST_DIRECTIONS = 32;
  private static final double SHRINKAGE = 0.2;

  /** Fisher's criterion below which only rounding error is left. */
  private static final double LEAST_SEPARATION = 1e-12;

  static void checkDirections(int directions) {
    Settings.checkRange("directions", directions, 0, MOST_DIRECTIONS);
  }

  /** Up to {@code count} directions; fewer when nothing is left that separates the classes. */
  static FisherProjection fit(Examples examples, int count) {
    if (count == 0) {
      return NONE;
    }
    Scaler scaler = Scaler.fit(examples);
    Examples standard = examples.map(scaler::apply);
    List<double[]> means = new ArrayList<>();
    double[][] within = withinScatter(standard, means);
    double[] centre = Matrices.mean(means);
    means.forEach(mean -> Matrices.addScaled(mean, -1, centre));
    return new FisherProjection(
        recurse(within, means.toArray(double[][]::new), Math.min(count, centre.length)).stream()
            .map(direction -> unscaled(direction, scaler.deviation()))
            .toArray(double[][]::new));
  }

  double[] apply(double[] inputs) {
    return directions.length == 0 ? inputs : Matrices.multiply(directions, inputs);
  }

  List<Feature> describe(List<Feature> inputs) {
    return directions.length == 0
        ? inputs
        : IntStream.rangeClosed(1, directions.length)
            .mapToObj(i -> new Feature("Fisher direction " + i, null, List.of(), List.of()))
            .toList();
  }

  /** The mean of the classes' covariances. Adds each class's mean to {@code means}. */
  private static double[][] withinScatter(Examples examples, List<double[]> means) {
    int[] sizes = examples.classSizes();
    long present = Arrays.stream(sizes).filter(size -> size > 0).count();
    double[][] scatter = new double[examples.columns()][examples.columns()];
    for (int label = 0; label < sizes.length; label++) {
      if (sizes[label] == 0) {
        continue;
      }
      List<double[]> rows = rowsOf(examples, label);
      double[] mean = Matrices.mean(rows);
      means.add(mean);
      for (double[] row : rows) {
        double[] centred = row.clone();
        Matrices.addScaled(centred, -1, mean);
        for (int i = 0; i < centred.length; i++) {
          Matrices.addScaled(scatter[i], centred[i] / (present * sizes[label]), centred);
        }
      }
    }
    return scatter;
  }

  private static List<double[]> rowsOf(Examples examples, int label) {
    return IntStream.range(0, examples.size())
        .filter(i -> examples.labels()[i] == label)
        .mapToObj(i -> examples.rows()[i])
        .toList();
  }

  /** Orthonormal directions. Changes both arguments. */
  private static List<double[]> recurse(double[][] within, double[][] means, int count) {
    List<double[]> found = new ArrayList<>();
    while (found.size() < count) {
      double[][] solved = Matrices.solve(shrunk(within), means);
      double[][] criterion = new double[means.length][];
      Arrays.setAll(criterion, i -> Matrices.multiply(solved, means[i]));
      Eigen eigen = Eigen.of(Matrices.mirrorUpper(criterion));
      if (eigen.values()[0] < LEAST_SEPARATION) {
        break;
      }
      double[] direction = Matrices.orthonormal(Matrices.mix(eigen.vectors()[0], solved), found);
      double lastClass = Matrices.dot(direction, means[means.length - 1]);
      found.add(Matrices.scaled(direction, Math.copySign(1, lastClass)));
      remove(direction, means);
      remove(direction, within);
      double[] alongColumns = Matrices.mix(direction, within);
      for (int i = 0; i < within.length; i++) {
        Matrices.addScaled(within[i], -direction[i], alongColumns);
      }
    }
    return found;
  }

  private static void remove(double[] direction, double[][] rows) {
    for (double[] row : rows) {
      Matrices.addScaled(row, -Matrices.dot(row, direction), direction);
    }
  }

  private static double[][] shrunk(double[][] scatter) {
    double[][] shrunk = new double[scatter.length][];
    for (int i = 0; i < shrunk.length; i++) {
      shrunk[i] = Matrices.scaled(scatter[i], 1 - SHRINKAGE);
      shrunk[i][i] += SHRINKAGE;
    }
    return shrunk;
  }

  private static double[] unscaled(double[] direction, double[] deviation) {
    return IntStream.range(0, direction.length)
        .mapToDouble(i -> deviation[i] == 0 ? 0 : direction[i] / deviation[i])
        .toArray();
  }
}
