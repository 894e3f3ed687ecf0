package org.affectstream.core.classifier;

/**
 * A network of one hidden layer. A layer has a row for each input and a last row of biases, so that
 * its loops run along the outputs and vectorise.
 *
 * @param hidden shape [columns + 1][hidden units]
 * @param output shape [hidden units + 1][classes]
 * @param seen shape [classes]; false for a class that had no example and is never predicted
 */
public record MlpPredictor(
    Mlp.Activation activation, double[][] hidden, double[][] output, boolean[] seen)
    implements Predictor {
  public MlpPredictor {
    Check.given("mlp: activation", activation);
    int units = Check.matrix("mlp: hidden", hidden);
    Check.seen("mlp", seen, Check.matrix("mlp: output", output));
    Check.length("mlp: output", output.length, units + 1);
  }

  @Override
  public double[] probabilities(double[] features) {
    return Probabilities.softmax(scores(features));
  }

  @Override
  public double[] scores(double[] features) {
    Check.length("mlp: the features", features.length, hidden.length - 1);
    return scoresOf(units(features));
  }

  /** Shape [hidden units]. */
  double[] units(double[] features) {
    double[] units = through(hidden, features);
    for (int h = 0; h < units.length; h++) {
      units[h] = activation.of(units[h]);
    }
    return units;
  }

  double[] fromUnits(double[] units) {
    return Probabilities.softmax(scoresOf(units));
  }

  private double[] scoresOf(double[] units) {
    return Probabilities.ofSeen(through(output, units), seen);
  }

  private static double[] through(double[][] layer, double[] inputs) {
    double[] sums = layer[inputs.length].clone();
    Vectors.addCombination(sums, inputs, layer);
    return sums;
  }
}
