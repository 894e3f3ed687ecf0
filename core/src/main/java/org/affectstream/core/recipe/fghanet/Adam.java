package org.affectstream.core.recipe.fghanet;

import java.util.List;

/**
 * Adam's two running moments (Kingma and Ba 2015), with PyTorch's defaults.
 *
 * @param first shaped as {@link Network#weights}
 * @param second likewise
 */
record Adam(double[][] first, double[][] second) {
  private static final double FIRST_DECAY = 0.9;
  private static final double SECOND_DECAY = 0.999;
  private static final double EPSILON = 1e-8;

  static Adam startingAt(Network network) {
    return new Adam(Rows.zerosLike(network.weights()), Rows.zerosLike(network.weights()));
  }

  /** Takes the step of that number, counted from 1. */
  void step(long number, Network network, Network gradient, LearningRates rates) {
    double firstDebias = 1 - StrictMath.pow(FIRST_DECAY, (double) number);
    double secondDebias = Math.sqrt(1 - StrictMath.pow(SECOND_DECAY, (double) number));
    List<Network.Parameter> parameters = network.parameters(rates);
    double[][] gradients = gradient.weights();
    for (int p = 0; p < gradients.length; p++) {
      double size = parameters.get(p).rate() / firstDebias;
      if (size == 0) {
        continue;
      }
      double[] values = parameters.get(p).values();
      double[] g = gradients[p];
      double[] m = first[p];
      double[] v = second[p];
      for (int i = 0; i < values.length; i++) {
        m[i] = FIRST_DECAY * m[i] + (1 - FIRST_DECAY) * g[i];
        v[i] = SECOND_DECAY * v[i] + (1 - SECOND_DECAY) * g[i] * g[i];
        values[i] -= size * m[i] / (Math.sqrt(v[i]) / secondDebias + EPSILON);
      }
    }
  }
}
