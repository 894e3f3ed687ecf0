package org.affectstream.core.classifier;

import java.util.Arrays;
import org.affectstream.core.base.InputException;

/**
 * Brings each feature to mean 0 and standard deviation 1.
 *
 * @param mean shape [columns]
 * @param deviation shape [columns]; 0 for a feature that was constant, which then always gives 0
 */
public record Scaler(double[] mean, double[] deviation) {
  /** A spread this small beside the mean is rounding error. */
  private static final double CONSTANT = 1e-12;

  public Scaler {
    Check.vector("scaler: deviation", deviation, Check.vector("scaler: mean", mean));
    Check.that(Arrays.stream(deviation).allMatch(d -> d >= 0), "scaler: a deviation is negative");
  }

  public static Scaler fit(Examples examples) {
    Moments moments = Moments.of(examples.rows(), examples.columns());
    double[] deviation = new double[examples.columns()];
    for (int j = 0; j < deviation.length; j++) {
      double spread = Math.sqrt(moments.variance()[j]);
      if (!Double.isFinite(spread)) {
        throw new InputException("feature " + (j + 1) + " is not finite in some training window");
      }
      deviation[j] = spread <= CONSTANT * Math.abs(moments.mean()[j]) ? 0 : spread;
    }
    return new Scaler(moments.mean(), deviation);
  }

  /** A new array of shape [columns]. */
  public double[] apply(double[] features) {
    Check.length("scaler: the features", features.length, mean.length);
    double[] scaled = new double[features.length];
    for (int j = 0; j < scaled.length; j++) {
      scaled[j] = deviation[j] == 0 ? 0 : (features[j] - mean[j]) / deviation[j];
    }
    return scaled;
  }
}
