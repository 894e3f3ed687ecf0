package org.affectstream.core.recipe;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.Site;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.core.testing.PlantedStudy;

/** A study's windows as one recipe measures them, calibrated where there are baselines. */
record Measured(Recipe recipe, List<Site> sites, List<String> classes, Examples examples) {
  static Measured of(Recipe recipe, Study study) {
    Layout layout;
    try (Recording recording = study.rows().get(0).source().open(Feedback.NONE)) {
      layout = recording.info().layout();
    }
    List<Site> sites = recipe.sitesUsed(layout.sites());
    int[] channels = layout.channelsOf(sites);
    List<double[]> rows = new ArrayList<>();
    List<Integer> trials = new ArrayList<>();
    List<Trial> all = study.trials();
    Map<String, UnaryOperator<double[]>> calibrations = new HashMap<>();
    for (int t = 0; t < all.size(); t++) {
      UnaryOperator<double[]> calibration =
          calibrations.computeIfAbsent(
              all.get(t).participant(),
              person ->
                  study.hasBaselines()
                      ? recipe.calibration(
                          measure(recipe, study.baselinesOf(person).get(0), channels), sites)
                      : UnaryOperator.identity());
      for (double[] row : measure(recipe, all.get(t), channels)) {
        rows.add(calibration.apply(row));
        trials.add(t);
      }
    }
    List<String> classes = study.classes();
    return new Measured(
        recipe,
        sites,
        classes,
        new Examples(
            rows.toArray(double[][]::new),
            trials.stream().mapToInt(t -> classes.indexOf(all.get(t).label())).toArray(),
            trials.stream().mapToInt(t -> t).toArray(),
            classes.size()));
  }

  private static List<double[]> measure(Recipe recipe, Trial trial, int[] channels) {
    return PlantedStudy.signalOf(trial).select(channels).cut(recipe.defaultWindowing()).stream()
        .map(recipe::measure)
        .toList();
  }

  Extractor fit() {
    return fit(examples);
  }

  Extractor fit(Examples training) {
    return recipe.fit(training, new FitContext(sites, classes, 1, Feedback.NONE)).extractor();
  }
}
