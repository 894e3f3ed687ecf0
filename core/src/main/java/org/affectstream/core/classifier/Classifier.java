package org.affectstream.core.classifier;

import java.util.Arrays;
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

  /**
   * What a search needs: for each of several settings of this classifier, the probabilities of some
   * held-out rows, of shape [rows][classes]. A classifier may share work between them, and may
   * leave out a calibration that only sharpens or softens the probabilities.
   */
  default List<double[][]> predictEach(
      List<Classifier> settings, Examples examples, double[][] rows, long seed, Feedback feedback) {
    return fitEach(settings, examples, seed, feedback).stream()
        .map(fitted -> Arrays.stream(rows).map(fitted::probabilities).toArray(double[][]::new))
        .toList();
  }
}
