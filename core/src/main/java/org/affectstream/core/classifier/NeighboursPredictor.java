package org.affectstream.core.classifier;

import java.util.Arrays;

/**
 * The training windows' features, ready to be compared.
 *
 * @param whitening for the Mahalanobis distance, a lower triangle of [columns] rows; else empty
 * @param rows shape [examples][columns], whitened or prepared for the distance
 * @param labels shape [examples]
 * @param classWeights shape [classes]: what one vote for that class counts
 */
public record NeighboursPredictor(
    Neighbours settings, double[][] whitening, double[][] rows, int[] labels, double[] classWeights)
    implements Predictor {
  public NeighboursPredictor {
    Check.given("knn: settings", settings);
    int columns = Check.matrix("knn: rows", rows);
    Check.given("knn: whitening", whitening);
    Check.that(
        whitening.length == 0 || whitening.length == columns,
        "knn: whitening does not fit the rows");
    for (int j = 0; j < whitening.length; j++) {
      Check.vector("knn: a row of whitening", whitening[j], j + 1);
    }
    Check.indexes("knn: labels", labels, Check.vector("knn: classWeights", classWeights));
    Check.length("knn: labels", labels.length, rows.length);
    Check.that(
        Arrays.stream(labels).allMatch(k -> classWeights[k] > 0),
        "knn: classWeights must be positive");
  }

  @Override
  public double[] probabilities(double[] features) {
    return nearest(features).vote(settings, classWeights);
  }

  Nearest nearest(double[] features) {
    Check.length("knn: the features", features.length, rows[0].length);
    double[] prepared = settings.prepare(features, whitening);
    Nearest nearest = new Nearest(settings.k());
    for (int i = 0; i < rows.length; i++) {
      nearest.offer(settings.distance().between(prepared, rows[i], settings.power()), labels[i]);
    }
    return nearest;
  }
}
