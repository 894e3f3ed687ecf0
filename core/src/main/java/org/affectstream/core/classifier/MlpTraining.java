package org.affectstream.core.classifier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;

/** Trains one network. Used once. */
final class MlpTraining {
  private static final int BATCH = 64;

  /** One trial in this many is held out. */
  private static final int VALIDATION_FOLDS = 8;

  /** A fall in loss smaller than this is no improvement. */
  private static final double TOLERANCE = 1e-4;

  private final Mlp settings;
  private final Random random;
  private final Optional<TrialSplit> split;
  private final Examples fitted;
  private final double[] classWeights;

  /** Its arrays are changed in place. */
  private final MlpPredictor network;

  private final AdamLayer hidden;
  private final AdamLayer output;

  MlpTraining(Mlp settings, Examples examples, long seed) {
    this.settings = settings;
    random = new Random(seed);
    split = TrialSplit.folds(examples, VALIDATION_FOLDS, seed).stream().findFirst();
    fitted = split.map(TrialSplit::fitted).orElse(examples);
    classWeights = Balance.classWeights(fitted.classSizes());
    hidden = new AdamLayer(examples.columns(), settings.hidden(), random);
    output = new AdamLayer(settings.hidden(), examples.classCount(), random);
    network =
        new MlpPredictor(
            settings.activation(), hidden.weights(), output.weights(), Balance.seen(examples));
  }

  Predictor run(Feedback feedback) {
    if (split.isEmpty()) {
      feedback.warn(
          "mlp: a class has a single training trial, so none is held out to tell when to stop");
    }
    Examples judged = split.map(TrialSplit::heldOut).orElse(fitted);
    List<Integer> order = new ArrayList<>(IntStream.range(0, fitted.size()).boxed().toList());
    Predictor best = snapshot();
    Score bestScore = new Score(-1, Double.POSITIVE_INFINITY);
    int stale = 0;
    for (int epoch = 0; epoch < settings.epochs() && stale < settings.patience(); epoch++) {
      Collections.shuffle(order, random);
      for (int from = 0; from < order.size(); from += BATCH) {
        learn(order.subList(from, Math.min(from + BATCH, order.size())));
      }
      Score score = score(judged);
      stale++;
      if (score.beats(bestScore)) {
        bestScore = score;
        best = snapshot();
        stale = 0;
      }
    }
    if (stale < Math.min(settings.patience(), settings.epochs() / 10 + 1)) {
      feedback.warn(
          "mlp: still improving after "
              + settings.epochs()
              + " epochs; more epochs may score better");
    }
    return best;
  }

  /**
   * Accuracy comes first: on new people the loss is often least before anything has been learned,
   * because any confidence is punished.
   */
  private record Score(double accuracy, double loss) {
    boolean beats(Score other) {
      return accuracy > other.accuracy + 1e-9
          || (accuracy > other.accuracy - 1e-9 && loss < other.loss - TOLERANCE);
    }
  }

  private Score score(Examples judged) {
    double[] weights = Balance.classWeights(judged.classSizes());
    double accuracy = 0;
    double loss = 0;
    for (int i = 0; i < judged.size(); i++) {
      int label = judged.labels()[i];
      double[] probabilities = network.probabilities(judged.rows()[i]);
      double right = probabilities[label];
      accuracy += Arrays.stream(probabilities).allMatch(p -> p <= right) ? weights[label] : 0;
      loss -= weights[label] * StrictMath.log(Math.max(right, 1e-15));
    }
    return new Score(accuracy / judged.size(), loss / judged.size());
  }

  private void learn(List<Integer> batch) {
    double[][] rows = batch.stream().map(i -> fitted.rows()[i]).toArray(double[][]::new);
    double[][] units = Arrays.stream(rows).map(network::units).toArray(double[][]::new);
    double[][] outputErrors = new double[rows.length][];
    double[][] unitErrors = new double[rows.length][settings.hidden()];
    for (int b = 0; b < rows.length; b++) {
      int label = fitted.labels()[batch.get(b)];
      double[] error = network.fromUnits(units[b]);
      error[label] -= 1;
      outputErrors[b] = Vectors.scaled(classWeights[label] / rows.length, error);
      for (int h = 0; h < settings.hidden(); h++) {
        unitErrors[b][h] =
            Vectors.dot(outputErrors[b], network.output()[h])
                * settings.activation().slopeAtOutput(units[b][h]);
      }
    }
    hidden.step(rows, unitErrors, settings.decay());
    output.step(units, outputErrors, settings.decay());
  }

  private Predictor snapshot() {
    return new MlpPredictor(
        settings.activation(), copy(network.hidden()), copy(network.output()), network.seen());
  }

  private static double[][] copy(double[][] rows) {
    return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
  }
}
