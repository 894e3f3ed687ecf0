package org.affectstream.core.classifier;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.base.Feedback;

/**
 * A neural network with one hidden layer, trained by Adam on cross-entropy. Whole trials are held
 * out of its training data to tell when to stop, and the best epoch's weights are kept.
 *
 * @param hidden the number of hidden units
 * @param decay the L2 penalty on the weights
 * @param epochs the most passes over the training windows
 * @param patience how many epochs without improvement end the training
 */
public record Mlp(int hidden, Activation activation, double decay, int epochs, int patience)
    implements Classifier {
  public static final Mlp DEFAULTS = new Mlp(100, Activation.RELU, 1e-3, 1_000, 50);

  /** What a hidden unit makes of its input. */
  public enum Activation implements Choice {
    RELU,
    SIGMOID,
    TANH;

    double of(double input) {
      return switch (this) {
        case RELU -> Math.max(input, 0);
        case SIGMOID -> Probabilities.sigmoid(input);
        case TANH -> 2 * Probabilities.sigmoid(2 * input) - 1;
      };
    }

    double slopeAtOutput(double output) {
      return switch (this) {
        case RELU -> output > 0 ? 1 : 0;
        case SIGMOID -> output * (1 - output);
        case TANH -> 1 - output * output;
      };
    }
  }

  public Mlp {
    Check.range("mlp: hidden", hidden, 1, 2_000);
    Check.given("mlp: activation", activation);
    Check.range("mlp: decay", decay, 0, 10);
    Check.range("mlp: epochs", epochs, 1, 100_000);
    Check.range("mlp: patience", patience, 1, 100_000);
  }

  @Override
  public Predictor fit(Examples examples, long seed, Feedback feedback) {
    return new MlpTraining(this, examples, seed).run(feedback);
  }

  @Override
  public List<Classifier> candidates(long seed) {
    List<Classifier> candidates = new ArrayList<>();
    for (int units : new int[] {25, 50, 100, 200}) {
      for (Activation function : Activation.values()) {
        candidates.add(new Mlp(units, function, decay, epochs, patience));
      }
    }
    return candidates;
  }
}
