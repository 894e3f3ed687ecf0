package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ProbabilityScores;
import org.affectstream.core.recipe.Figure;
import org.jspecify.annotations.Nullable;

/** How honest and how steady held-out probabilities are. */
final class ProbabilityScoring {
  private static final int BINS = 10;
  private static final double NEAR_CERTAIN = 0.99;

  /** As in scikit-learn, so that one certain mistake does not make the log loss endless. */
  private static final double LEAST_PROBABILITY = Math.ulp(1.0);

  /** One window. The weights are those of the balanced accuracy, and sum to 1. */
  private record Guess(double weight, int truth, int label, double[] probabilities) {
    double confidence() {
      return probabilities[label];
    }

    double hit() {
      return label == truth ? 1 : 0;
    }

    int bin() {
      return Math.min(BINS - 1, (int) (confidence() * BINS));
    }
  }

  private final List<Prediction> predictions;
  private final List<Guess> guesses = new ArrayList<>();

  ProbabilityScoring(List<Prediction> predictions, Design design) {
    this.predictions = predictions;
    List<Tally> tallies = Tally.of(predictions, design);
    boolean byFold = Tally.everyFoldHoldsEveryClass(tallies);
    List<List<Prediction>> cells = new ArrayList<>();
    for (List<Prediction> fold : Tally.by(predictions, each -> byFold ? each.fold() : 0)) {
      cells.addAll(Tally.by(fold, each -> design.labelOf()[each.row()]));
    }
    for (List<Prediction> cell : cells) {
      double windows = cell.stream().mapToInt(each -> each.probabilities().length).sum();
      for (Prediction prediction : cell) {
        int truth = design.labelOf()[prediction.row()];
        for (double[] probabilities : prediction.probabilities()) {
          int label = Model.mostProbable(probabilities);
          guesses.add(new Guess(1 / windows / cells.size(), truth, label, probabilities));
        }
      }
    }
  }

  /** The hop is that of the windows, in seconds. */
  ProbabilityScores scores(double hopSeconds) {
    return new ProbabilityScores(
        sum(guesses, Guess::hit),
        sum(guesses, ProbabilityScoring::logLoss),
        sum(guesses, ProbabilityScoring::brier),
        bins().stream()
            .mapToDouble(bin -> Math.abs(sum(bin, guess -> guess.confidence() - guess.hit())))
            .sum(),
        (double) guesses.stream().filter(guess -> guess.confidence() > NEAR_CERTAIN).count()
            / guesses.size(),
        flipsPerMinute(hopSeconds));
  }

  /** For each bin: x is the label's mean probability, and y how often the label was right. */
  Figure.Curve reliability(String name) {
    return new Figure.Curve(name, binMeans(Guess::confidence), binMeans(Guess::hit));
  }

  private double[] binMeans(ToDoubleFunction<Guess> value) {
    return bins().stream().mapToDouble(bin -> sum(bin, value) / sum(bin, guess -> 1)).toArray();
  }

  private Collection<List<Guess>> bins() {
    return Tally.by(guesses, Guess::bin);
  }

  private @Nullable Double flipsPerMinute(double hopSeconds) {
    long steps = 0;
    long flips = 0;
    for (Prediction prediction : predictions) {
      double[][] windows = prediction.probabilities();
      steps += windows.length - 1;
      flips +=
          IntStream.range(1, windows.length)
              .filter(i -> Model.mostProbable(windows[i]) != Model.mostProbable(windows[i - 1]))
              .count();
    }
    return steps == 0 ? null : flips * 60 / (steps * hopSeconds);
  }

  private static double logLoss(Guess guess) {
    return -StrictMath.log(Math.max(LEAST_PROBABILITY, guess.probabilities[guess.truth]));
  }

  private static double brier(Guess guess) {
    double squares = 0;
    for (int k = 0; k < guess.probabilities.length; k++) {
      double error = guess.probabilities[k] - (k == guess.truth ? 1 : 0);
      squares += error * error;
    }
    return guess.probabilities.length == 2 ? squares / 2 : squares;
  }

  private static double sum(List<Guess> guesses, ToDoubleFunction<Guess> value) {
    return guesses.stream().mapToDouble(guess -> guess.weight * value.applyAsDouble(guess)).sum();
  }
}
