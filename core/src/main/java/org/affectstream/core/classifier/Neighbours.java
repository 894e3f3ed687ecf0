package org.affectstream.core.classifier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.base.Feedback;

/**
 * A vote among the k nearest training windows. A vote is divided by the size of its class.
 *
 * @param power the exponent of the Minkowski distance; other distances ignore it
 */
public record Neighbours(int k, Distance distance, Weighting weighting, double power)
    implements Classifier {
  public static final Neighbours DEFAULTS =
      new Neighbours(5, Distance.EUCLIDEAN, Weighting.EQUAL, 3);

  /** Keeps the covariance of duplicated or constant features invertible. */
  private static final double MAHALANOBIS_RIDGE = 1e-9;

  private static final int MOST_MAHALANOBIS_COLUMNS = 2_000;

  /** How a neighbour's vote falls with its distance. */
  public enum Weighting implements Choice {
    EQUAL,
    INVERSE,
    INVERSE_SQUARE
  }

  public Neighbours {
    Check.range("knn: k", k, 1, 1_000);
    Check.given("knn: distance", distance);
    Check.given("knn: weighting", weighting);
    Check.range("knn: power", power, 0.1, 10);
  }

  @Override
  public NeighboursPredictor fit(Examples examples, long seed, Feedback feedback) {
    if (k > examples.size()) {
      feedback.warn("knn: k is " + k + ", but there are fewer training windows; all of them vote");
    }
    double[][] whitening =
        distance == Distance.MAHALANOBIS ? whitening(examples, feedback) : new double[0][];
    double[][] rows = examples.map(row -> prepare(row, whitening)).rows();
    return new NeighboursPredictor(
        this, whitening, rows, examples.labels(), Balance.classWeights(examples.classSizes()));
  }

  /** Settings with the same distance share one search for each row's neighbours. */
  @Override
  public List<double[][]> predictEach(
      List<Classifier> settings, Examples examples, double[][] rows, long seed, Feedback feedback) {
    List<Neighbours> all = settings.stream().map(Neighbours.class::cast).toList();
    int most = all.stream().mapToInt(Neighbours::k).max().orElse(1);
    double[] classWeights = Balance.classWeights(examples.classSizes());
    Map<Neighbours, List<Nearest>> found = new HashMap<>();
    List<double[][]> results = new ArrayList<>();
    for (Neighbours each : all) {
      List<Nearest> nearest =
          found.computeIfAbsent(
              new Neighbours(most, each.distance, Weighting.EQUAL, each.power),
              widest ->
                  Arrays.stream(rows)
                      .map(widest.fit(examples, seed, Feedback.NONE)::nearest)
                      .toList());
      results.add(nearest.stream().map(n -> n.vote(each, classWeights)).toArray(double[][]::new));
    }
    return results;
  }

  @Override
  public List<Classifier> candidates(long seed) {
    List<Classifier> candidates = new ArrayList<>();
    for (int count = 5; count >= 1; count--) {
      for (Distance measure : Distance.values()) {
        // Minkowski's powers 1 and 2 are the city-block and Euclidean distances.
        double[] powers =
            measure == Distance.MINKOWSKI ? new double[] {0.5, 1.5, 3} : new double[] {power};
        for (double exponent : powers) {
          for (Weighting votes :
              count == 1 ? List.of(Weighting.EQUAL) : List.of(Weighting.values())) {
            candidates.add(new Neighbours(count, measure, votes, exponent));
          }
        }
      }
    }
    return candidates;
  }

  double[] prepare(double[] row, double[][] whitening) {
    return whitening.length == 0
        ? distance.prepare(row)
        : Vectors.affine(whitening, row, new double[row.length]);
  }

  private static double[][] whitening(Examples examples, Feedback feedback) {
    int columns = examples.columns();
    if (columns >= examples.size() || columns > MOST_MAHALANOBIS_COLUMNS) {
      feedback.warn(
          "knn: the Mahalanobis distance needs more windows than features, and at most "
              + MOST_MAHALANOBIS_COLUMNS
              + " features; the Euclidean distance is used");
      return new double[0][];
    }
    Moments moments = Moments.of(examples.rows(), columns);
    double[][] covariance = Vectors.gram(moments.deviations(1).toArray(double[][]::new), columns);
    double scale = Math.max(1, Vectors.sum(moments.variance()) / columns);
    return new Cholesky(covariance, 1, MAHALANOBIS_RIDGE * scale).inverseFactor();
  }
}
