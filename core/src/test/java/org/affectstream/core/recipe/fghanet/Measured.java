package org.affectstream.core.recipe.fghanet;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.recipe.FitContext;
import org.affectstream.core.recipe.Recipe;
import org.affectstream.core.recipe.RecipeFit;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.core.testing.PlantedStudy;

/** A planted study's windows as the recipe measures them, with each one's participant. */
record Measured(
    Examples examples, List<String> participants, List<Site> sites, List<String> classes) {
  static Measured of(Study study) {
    List<double[]> rows = new ArrayList<>();
    List<String> participants = new ArrayList<>();
    IntStream.Builder labels = IntStream.builder();
    IntStream.Builder trials = IntStream.builder();
    for (int t = 0; t < study.trials().size(); t++) {
      Trial trial = study.trials().get(t);
      for (Window window : PlantedStudy.signalOf(trial).cut(FgHaNet.DEFAULTS.defaultWindowing())) {
        rows.add(FgHaNet.DEFAULTS.measure(window));
        participants.add(trial.participant());
        labels.add(study.classes().indexOf(trial.label()));
        trials.add(t);
      }
    }
    List<Site> sites =
        PlantedStudy.signalOf(study.trials().get(0)).traces().stream()
            .map(trace -> trace.channel().site())
            .toList();
    Examples examples =
        new Examples(
            rows.toArray(double[][]::new),
            labels.build().toArray(),
            trials.build().toArray(),
            study.classes().size());
    return new Measured(examples, participants, sites, study.classes());
  }

  FitContext context(long seed, Feedback feedback) {
    return new FitContext(sites, classes, seed, feedback);
  }

  RecipeFit fit(Recipe recipe) {
    return recipe.fit(examples, context(0, Feedback.NONE));
  }

  /** The accuracy when each participant is left out in turn. The classes are of one size. */
  double logoAccuracy(Recipe recipe) {
    int right = 0;
    for (String person : participants.stream().distinct().toList()) {
      RecipeFit fit = recipe.fit(windows(p -> !p.equals(person)), context(0, Feedback.NONE));
      Examples test = windows(person::equals);
      for (int n = 0; n < test.size(); n++) {
        double[] z = fit.extractor().features(test.rows()[n]);
        right += Matrices.peak(fit.ownPredictor().probabilities(z)) == test.labels()[n] ? 1 : 0;
      }
    }
    return (double) right / examples.size();
  }

  private Examples windows(Predicate<String> of) {
    return examples.subset(
        IntStream.range(0, examples.size()).filter(n -> of.test(participants.get(n))).toArray());
  }
}
