package org.affectstream.core.classifier;

import java.util.List;
import org.affectstream.core.base.Feedback;

/** A way to get from features to probabilities. Each is a record of its settings. */
public interface Classifier {
  /**
   * Fits on standardised features. Classes count equally, whatever their sizes. The same examples
   * and seed give the same predictor.
   */
  Predictor fit(Examples examples, long seed, Feedback feedback);

  /** The settings that {@code --tune} tries. */
  List<Classifier> candidates(long seed);

  /** Fits several settings on the same examples; a classifier may share work between them. */
  default List<Predictor> fitEach(
      List<Classifier> settings, Examples examples, long seed, Feedback feedback) {
    return settings.stream().map(setting -> setting.fit(examples, seed, feedback)).toList();
  }
}
