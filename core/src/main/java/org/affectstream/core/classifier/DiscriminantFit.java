package org.affectstream.core.classifier;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.jspecify.annotations.Nullable;

/** Fits discriminants of any form and shrinkage on one set of examples, sharing the covariances. */
final class DiscriminantFit {
  private final Examples examples;
  private final Feedback feedback;
  private final List<Moments> classes;
  private final Map<Integer, Scatter> ownScatter = new HashMap<>();
  private @Nullable Scatter pooledScatter;

  DiscriminantFit(Examples examples, Feedback feedback) {
    this.examples = examples;
    this.feedback = feedback;
    classes = Moments.perClass(examples);
  }

  Predictor with(Discriminant settings) {
    double shrinkage = settings.shrinkage();
    return switch (settings.form()) {
      case LINEAR -> linear(pooled().solver(shrinkage, feedback));
      case DIAGONAL_LINEAR -> linear(dividingBy(pooled().variances(shrinkage)));
      case QUADRATIC ->
          QuadraticPredictor.of(
              classes, k -> own(k).gaussian(classes.get(k).mean(), shrinkage, feedback));
      case DIAGONAL_QUADRATIC ->
          QuadraticPredictor.of(
              classes, k -> Gaussian.diagonal(classes.get(k).mean(), own(k).variances(shrinkage)));
    };
  }

  /**
   * Means are taken from the centre of the classes. No probability changes by that, and each row of
   * weights then reads as "this class against the average class".
   */
  private Predictor linear(UnaryOperator<double[]> inverseCovariance) {
    boolean[] seen = Balance.seen(examples);
    double[] centre = new double[examples.columns()];
    double share = 1.0 / Balance.seenCount(examples);
    classes.forEach(moments -> Vectors.addScaled(centre, share, moments.mean()));
    double[][] weights = new double[seen.length][centre.length];
    double[] offsets = new double[seen.length];
    for (int k = 0; k < seen.length; k++) {
      if (seen[k]) {
        double[] mean = classes.get(k).mean();
        weights[k] = inverseCovariance.apply(Vectors.minus(mean, centre));
        offsets[k] = -0.5 * (Vectors.dot(weights[k], mean) + Vectors.dot(weights[k], centre));
      }
    }
    return new LinearPredictor(weights, offsets, seen);
  }

  private static UnaryOperator<double[]> dividingBy(double[] variances) {
    return vector ->
        IntStream.range(0, vector.length).mapToDouble(j -> vector[j] / variances[j]).toArray();
  }

  private Scatter pooled() {
    if (pooledScatter == null) {
      double share = 1.0 / Balance.seenCount(examples);
      pooledScatter =
          new Scatter(classes.stream().flatMap(c -> c.deviations(share)).toArray(double[][]::new));
    }
    return pooledScatter;
  }

  private Scatter own(int label) {
    return ownScatter.computeIfAbsent(
        label, k -> new Scatter(classes.get(k).deviations(1).toArray(double[][]::new)));
  }
}
