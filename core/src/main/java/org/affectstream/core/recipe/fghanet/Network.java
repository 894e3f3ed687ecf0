package org.affectstream.core.recipe.fghanet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** All that one stage trains, or a loss's gradient with respect to it. */
record Network(Body body, DenseLayer head) {
  /** Some weights, which are changed in place, and their learning rate; 0 freezes them. */
  record Parameter(double[] values, double rate) {}

  /** The head starts at 0, so that the first steps follow the classes and not a random draw. */
  static Network withNewHead(Body body, int classes) {
    return new Network(body, DenseLayer.zeros(classes, body.features()));
  }

  Network copy() {
    return new Network(body.copy(), head.copy());
  }

  /** Every learnable weight, in one order for all networks of a shape. */
  List<Parameter> parameters(LearningRates rates) {
    List<Parameter> all = new ArrayList<>();
    for (Branch branch : body.branches()) {
      add(all, rates.spatial(), branch.filters().spatial());
      add(all, rates.temporal(), branch.filters().temporal());
      add(all, rates.dense(), branch.gain(), branch.shift());
    }
    add(all, rates.spatial(), body.w());
    add(all, rates.dense(), head.weights());
    add(all, rates.dense(), head.bias());
    return all;
  }

  /** Shape [parameters][any]: the same arrays without their rates. */
  double[][] weights() {
    return parameters(LearningRates.PAPER).stream().map(Parameter::values).toArray(double[][]::new);
  }

  int parameterCount() {
    return Arrays.stream(weights()).mapToInt(values -> values.length).sum();
  }

  private static void add(List<Parameter> all, double rate, double[]... rows) {
    for (double[] row : rows) {
      all.add(new Parameter(row, rate));
    }
  }
}
