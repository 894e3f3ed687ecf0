package org.affectstream.core.evaluation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.model.Model;
import org.affectstream.core.recipe.Figure;

/** The figures of held-out predictions. Classes that do not occur in them have no scores. */
record Scoring(List<Prediction> predictions, Design design) {
  private static final int ROC_POINTS = 200;

  List<Tally> tallies() {
    return Tally.of(predictions, design);
  }

  /** Means over folds if every fold holds every class, else over the pooled windows. */
  List<ClassScores> perClass() {
    if (!Tally.everyFoldHoldsEveryClass(tallies())) {
      return pooledPerClass();
    }
    List<List<ClassScores>> byFold =
        Tally.by(predictions, Prediction::fold).stream()
            .map(fold -> new Scoring(fold, design).pooledPerClass())
            .toList();
    return IntStream.range(0, byFold.get(0).size())
        .mapToObj(c -> ClassScores.mean(byFold.stream().map(fold -> fold.get(c)).toList()))
        .toList();
  }

  /** Windows, of shape [true class][predicted class]. */
  int[][] confusion() {
    int[][] confusion = new int[design.classes().size()][design.classes().size()];
    for (Prediction prediction : predictions) {
      for (double[] probabilities : prediction.probabilities()) {
        confusion[labelOf(prediction)][Model.mostProbable(probabilities)]++;
      }
    }
    return confusion;
  }

  List<Figure.Curve> roc() {
    return labels().mapToObj(c -> ranking(c).roc(design.classes().get(c), ROC_POINTS)).toList();
  }

  List<Evaluation.ParticipantScores> perParticipant() {
    return Tally.by(predictions, prediction -> design.participantOf()[prediction.row()]).stream()
        .map(own -> new Scoring(own, design).asOneParticipant())
        .toList();
  }

  private Evaluation.ParticipantScores asOneParticipant() {
    List<Tally> tallies = tallies();
    int classes = Tally.classesIn(tallies);
    return new Evaluation.ParticipantScores(
        design.rows().get(predictions.get(0).row()).participant(),
        Design.count(predictions.stream().mapToInt(Prediction::row).toArray(), design.trialOf()),
        Tally.windowsIn(tallies),
        classes,
        Tally.balancedAccuracy(tallies),
        classes < 2 ? null : ClassScores.mean(perClass(), ClassScores::aucRoc));
  }

  private List<ClassScores> pooledPerClass() {
    int[][] confusion = confusion();
    return labels()
        .mapToObj(c -> ClassScores.of(design.classes().get(c), c, confusion, ranking(c)))
        .toList();
  }

  private IntStream labels() {
    return predictions.stream().mapToInt(this::labelOf).distinct().sorted();
  }

  private Ranking ranking(int label) {
    return Ranking.of(probabilitiesOf(label, true), probabilitiesOf(label, false));
  }

  private double[] probabilitiesOf(int label, boolean inItsOwnWindows) {
    return predictions.stream()
        .filter(prediction -> (labelOf(prediction) == label) == inItsOwnWindows)
        .flatMap(prediction -> Arrays.stream(prediction.probabilities()))
        .mapToDouble(probabilities -> probabilities[label])
        .toArray();
  }

  private int labelOf(Prediction prediction) {
    return design.labelOf()[prediction.row()];
  }
}
