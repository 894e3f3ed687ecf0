package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.classifier.Classifier;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.classifier.FeatureSelection;
import org.affectstream.core.model.Inputs;
import org.affectstream.core.model.Learning;
import org.affectstream.core.model.Model;

/**
 * Chooses a selection and a classifier's settings by balanced accuracy in inner folds of the
 * training rows. The recipe, scaler and selection are refitted in each inner fold, and shared by
 * all the classifier's settings.
 */
final class Tuning {
  /** One point of the search. */
  record Candidate(FeatureSelection selection, Classifier classifier) {}

  private final Fitter fitter;
  private final MeasuredStudy data;
  private final long seed;
  private final List<FeatureSelection> selections;
  private final List<Classifier> settings;
  private final Classifier given;

  Tuning(Fitter fitter, Classifier given) {
    Learning learning = fitter.learning();
    this.fitter = fitter;
    this.data = fitter.data();
    this.seed = learning.seed();
    this.given = given;
    this.selections =
        learning.selections().isEmpty() ? List.of(FeatureSelection.NONE) : learning.selections();
    this.settings = learning.tune() ? given.candidates(seed) : List.of(given);
  }

  /** Ties go to the earlier candidate, which is the simpler one. */
  Candidate choose(int[] rows) {
    int candidates = selections.size() * settings.size();
    if (candidates == 1) {
      return new Candidate(selections.get(0), settings.get(0));
    }
    List<Fold> folds =
        Folds.inner(data.design(), rows, fitter.cv(), seed).stream()
            .filter(fold -> data.classesIn(fold.train()) > 1 && data.classesIn(fold.test()) > 0)
            .toList();
    int[] tested = folds.stream().flatMapToInt(fold -> Arrays.stream(fold.test())).toArray();
    if (data.classesIn(tested) < 2) {
      fitter.feedback().warn("a fold has too few trials to tune on; its settings stay as given");
      return new Candidate(selections.get(0), given);
    }
    List<List<List<Tally>>> byFold =
        Parallel.map(
            "Tuning",
            IntStream.range(0, folds.size()).boxed().toList(),
            Feedback.NONE,
            index -> tryAll(folds.get(index), index));
    double[] scores = new double[candidates];
    Arrays.setAll(
        scores,
        c ->
            Tally.balancedAccuracy(byFold.stream().flatMap(fold -> fold.get(c).stream()).toList()));
    int best = Model.mostProbable(scores);
    return new Candidate(
        selections.get(best / settings.size()), settings.get(best % settings.size()));
  }

  /**
   * Each candidate's tallies. The warnings of settings that may lose are of no use to anyone, and
   * the winner gives its own when it is refitted.
   */
  private List<List<Tally>> tryAll(Fold fold, int index) {
    Fitter.Extracted extracted = fitter.extract(fold.train());
    int[] test = data.usable(fold.test());
    Examples heldOut = data.examples(test).map(extracted.extractor()::features);
    List<List<Tally>> tallies = new ArrayList<>();
    for (FeatureSelection selection : selections) {
      Inputs inputs = extracted.inputs(selection, Feedback.NONE);
      double[][] rows = heldOut.map(inputs::of).rows();
      for (double[][] probabilities :
          given.predictEach(settings, extracted.selectedBy(inputs), rows, seed, Feedback.NONE)) {
        tallies.add(tallied(test, index, probabilities));
      }
    }
    return tallies;
  }

  /**
   * @param probabilities shape [the rows' windows, row after row][classes]
   */
  private List<Tally> tallied(int[] rows, int fold, double[][] probabilities) {
    List<Tally> tallies = new ArrayList<>();
    int from = 0;
    for (int row : rows) {
      int to = from + data.windowCount(row);
      tallies.add(
          new Prediction(row, fold, Arrays.copyOfRange(probabilities, from, to))
              .tally(data.design()));
      from = to;
    }
    return tallies;
  }
}
