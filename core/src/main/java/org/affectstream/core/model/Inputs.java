package org.affectstream.core.model;

import org.affectstream.core.classifier.Scaler;
import org.jspecify.annotations.Nullable;

/**
 * What makes a predictor's inputs from an extractor's features.
 *
 * @param scaler null to leave them as they are
 * @param selected the indexes of the features that are kept; null for all
 */
public record Inputs(@Nullable Scaler scaler, int @Nullable [] selected) {
  public static final Inputs UNCHANGED = new Inputs(null, null);

  public double[] of(double[] features) {
    double[] scaled = scaler == null ? features : scaler.apply(features);
    if (selected == null) {
      return scaled;
    }
    double[] kept = new double[selected.length];
    for (int i = 0; i < kept.length; i++) {
      kept[i] = scaled[selected[i]];
    }
    return kept;
  }

  /** The index of the feature behind a predictor's input. */
  public int featureOf(int input) {
    return selected == null ? input : selected[input];
  }
}
