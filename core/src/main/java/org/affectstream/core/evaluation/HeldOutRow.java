package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.affectstream.core.model.Fitted;
import org.affectstream.core.model.RunningMean;
import org.affectstream.core.model.Safeguards;
import org.affectstream.core.model.Screen;
import org.affectstream.core.model.TargetRange;
import org.affectstream.core.study.Trial;

/**
 * What a stream would have said of one row, with a model that had not seen it.
 *
 * @param trainingMean of a target of numbers
 * @param leadIn of the windows just before the row
 */
record HeldOutRow(int row, int fold, double trainingMean, List<Result> own, List<Result> leadIn) {
  /**
   * One window's result.
   *
   * @param seconds where it starts in its recording
   * @param probabilities shape [classes]
   * @param familiar whether the screen would pass it
   */
  record Result(double seconds, double[] probabilities, boolean familiar) {}

  /** Of those rows that have a usable window. */
  static List<HeldOutRow> of(
      Fitted fitted, Safeguards safeguards, MeasuredStudy data, int[] rows, int fold) {
    Screen screen = safeguards.screen();
    TargetRange range = fitted.range();
    List<HeldOutRow> heldOut = new ArrayList<>();
    for (int row : data.usable(rows)) {
      RowWindows windows = data.rows().get(row);
      boolean baselinePasses =
          screen == null || screen.passesAsBaseline(windows.baselineOddities());
      Function<MeasuredWindow, Result> judge =
          window ->
              new Result(
                  window.seconds(),
                  Prediction.checked(
                      safeguards.outputs(fitted, fitted.extractor().features(window.measurement())),
                      data.design().rows().get(row)),
                  baselinePasses && (screen == null || screen.passes(window.oddities())));
      heldOut.add(
          new HeldOutRow(
              row,
              fold,
              range == null ? Double.NaN : range.mean(),
              windows.own().stream().map(judge).toList(),
              windows.leadIn().stream().map(judge).toList()));
    }
    return heldOut;
  }

  Prediction prediction() {
    return new Prediction(
        row, fold, own.stream().map(Result::probabilities).toArray(double[][]::new));
  }

  /** The share of the rows' windows that the screen would turn away. */
  static double unfamiliarShare(List<HeldOutRow> rows) {
    return rows.stream()
        .flatMap(row -> row.own.stream())
        .mapToInt(result -> result.familiar() ? 0 : 1)
        .average()
        .orElseThrow();
  }

  /**
   * The rows' smoothed results. The mean runs along each recording, from one trial into the next. A
   * window that the screen turns away is scored as if it had passed, but adds nothing to the later
   * ones.
   */
  static List<Prediction> smoothed(
      List<HeldOutRow> rows, Design design, double timeConstant, double hopSeconds) {
    record Step(Result result, double[][] out, int index) {}
    List<Prediction> smoothed = new ArrayList<>();
    for (List<HeldOutRow> recording : byRecording(rows, design)) {
      List<Step> steps = new ArrayList<>();
      for (HeldOutRow row : recording) {
        double[][] out = new double[row.own.size()][];
        double[][] unscored = new double[1][];
        row.leadIn.forEach(result -> steps.add(new Step(result, unscored, 0)));
        for (int i = 0; i < out.length; i++) {
          steps.add(new Step(row.own.get(i), out, i));
        }
        smoothed.add(new Prediction(row.row, row.fold, out));
      }
      steps.sort(Comparator.comparingDouble(step -> step.result.seconds));
      RunningMean mean = null;
      for (Step step : steps) {
        Result result = step.result;
        // Overlapping rows can hold one window twice, and a stream would see it once.
        RunningMean next =
            mean != null && mean.seconds() == result.seconds
                ? mean
                : RunningMean.following(
                    mean, result.seconds, result.probabilities, timeConstant, hopSeconds);
        step.out[step.index] = next.values();
        mean = result.familiar ? next : mean;
      }
    }
    return smoothed;
  }

  private static Collection<List<HeldOutRow>> byRecording(List<HeldOutRow> rows, Design design) {
    return rows.stream()
        .collect(
            Collectors.groupingBy(
                row -> {
                  Trial trial = design.rows().get(row.row);
                  return List.of(trial.participant(), trial.source());
                },
                LinkedHashMap::new,
                Collectors.toList()))
        .values();
  }
}
