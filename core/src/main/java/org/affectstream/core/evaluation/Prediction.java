package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.model.Fitted;

/**
 * What a model that had not seen a row said of it.
 *
 * @param probabilities shape [the row's usable windows][classes]
 */
record Prediction(int row, int fold, double[][] probabilities) {
  /** Of those rows that have a usable window. */
  static List<Prediction> of(Fitted fitted, MeasuredStudy data, int[] rows, int fold) {
    List<Prediction> predictions = new ArrayList<>();
    for (int row : data.usable(rows)) {
      double[][] probabilities =
          Arrays.stream(data.byRow()[row])
              .map(measurement -> fitted.probabilities(fitted.extractor().features(measurement)))
              .toArray(double[][]::new);
      if (!Arrays.stream(probabilities)
          .flatMapToDouble(Arrays::stream)
          .allMatch(Double::isFinite)) {
        throw new IllegalStateException(
            data.design().rows().get(row).place()
                + ": the fit broke down and gave no probabilities");
      }
      predictions.add(new Prediction(row, fold, probabilities));
    }
    return predictions;
  }

  /** The first of equals. */
  static int indexOfLargest(double[] values) {
    int best = 0;
    for (int i = 1; i < values.length; i++) {
      if (values[i] > values[best]) {
        best = i;
      }
    }
    return best;
  }

  Tally tally(Design design) {
    int label = design.labelOf()[row];
    long right = Arrays.stream(probabilities).filter(p -> indexOfLargest(p) == label).count();
    return new Tally(row, fold, label, probabilities.length, (int) right);
  }
}
