package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.affectstream.core.model.Fitted;
import org.affectstream.core.model.Model;
import org.affectstream.core.study.Trial;

/**
 * What a model that had not seen a row said of it.
 *
 * @param probabilities shape [the row's usable windows][classes]; for a number, one estimate each
 */
record Prediction(int row, int fold, double[][] probabilities) {
  /** Of those rows that have a usable window. */
  static List<Prediction> of(Fitted fitted, MeasuredStudy data, int[] rows, int fold) {
    List<Prediction> predictions = new ArrayList<>();
    for (int row : data.usable(rows)) {
      Trial trial = data.design().rows().get(row);
      double[][] probabilities =
          data.windowsOf(row)
              .map(window -> fitted.extractor().features(window.measurement()))
              .map(features -> checked(fitted.outputs(features), trial))
              .toArray(double[][]::new);
      predictions.add(new Prediction(row, fold, probabilities));
    }
    return predictions;
  }

  /** Returns the probabilities of a window of that row if they are finite. */
  static double[] checked(double[] probabilities, Trial row) {
    if (!Arrays.stream(probabilities).allMatch(Double::isFinite)) {
      throw new IllegalStateException(
          row.place() + ": the fit broke down and gave no probabilities");
    }
    return probabilities;
  }

  /** The balanced accuracy, or for numbers the correlation. */
  static double score(List<Prediction> predictions, Design design) {
    return design.isNumeric()
        ? new RegressionScoring(predictions, design, fold -> 0).correlation()
        : Tally.balancedAccuracy(Tally.of(predictions, design));
  }

  Tally tally(Design design) {
    int label = design.labelOf()[row];
    long right = Arrays.stream(probabilities).filter(p -> Model.mostProbable(p) == label).count();
    return new Tally(row, fold, label, probabilities.length, (int) right);
  }
}
