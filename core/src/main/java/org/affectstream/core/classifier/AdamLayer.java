package org.affectstream.core.classifier;

import java.util.Arrays;
import java.util.Random;

/** A dense layer's weights under Adam (Kingma and Ba 2015), from Glorot's uniform start. */
final class AdamLayer {
  private static final double RATE = 1e-3;
  private static final double MEAN_MEMORY = 0.9;
  private static final double SQUARE_MEMORY = 0.999;
  private static final double EPSILON = 1e-8;

  /**
   * Added to each gradient. Decay would otherwise drive a dead unit's weights into subnormal
   * numbers, on which arithmetic is a hundred times slower.
   */
  private static final double NUDGE = 1e-30;

  private final double[][] weights;
  private final double[][] means;
  private final double[][] squares;
  private int steps;

  AdamLayer(int inputs, int outputs, Random random) {
    double bound = Math.sqrt(6.0 / (inputs + outputs));
    weights = new double[inputs + 1][outputs];
    for (double[] row : weights) {
      Arrays.setAll(row, unused -> bound * (2 * random.nextDouble() - 1));
    }
    means = new double[inputs + 1][outputs];
    squares = new double[inputs + 1][outputs];
  }

  /** Shape [inputs + 1][outputs], biases last; the live arrays. */
  double[][] weights() {
    return weights;
  }

  /**
   * @param inputs shape [batch][inputs]
   * @param errors shape [batch][outputs]: the loss's gradient in the layer's sums
   */
  void step(double[][] inputs, double[][] errors, double decay) {
    steps++;
    double rate =
        RATE
            * Math.sqrt(1 - StrictMath.pow(SQUARE_MEMORY, steps))
            / (1 - StrictMath.pow(MEAN_MEMORY, steps));
    double[] input = new double[inputs.length];
    for (int j = 0; j < weights.length; j++) {
      boolean bias = j == weights.length - 1;
      for (int b = 0; b < input.length; b++) {
        input[b] = bias ? 1 : inputs[b][j];
      }
      double[] gradient = Vectors.scaled(bias ? 0 : decay, weights[j]);
      Vectors.addCombination(gradient, input, errors);
      descend(weights[j], means[j], squares[j], gradient, rate);
    }
  }

  private static void descend(
      double[] row, double[] mean, double[] square, double[] gradient, double rate) {
    for (int o = 0; o < row.length; o++) {
      double slope = gradient[o] + NUDGE;
      mean[o] = MEAN_MEMORY * mean[o] + (1 - MEAN_MEMORY) * slope;
      square[o] = SQUARE_MEMORY * square[o] + (1 - SQUARE_MEMORY) * slope * slope;
      row[o] -= rate * mean[o] / (Math.sqrt(square[o]) + EPSILON);
    }
  }
}
