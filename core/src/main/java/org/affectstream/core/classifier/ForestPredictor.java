package org.affectstream.core.classifier;

import java.util.Arrays;
import java.util.List;

/** The mean of its trees' leaves, for features of shape [columns]. */
public record ForestPredictor(int columns, List<Tree> trees) implements Predictor {
  public ForestPredictor {
    Check.given("forest: trees", trees);
    Check.that(!trees.isEmpty(), "forest: must have at least 1 tree");
    for (Tree tree : trees) {
      Check.given("forest: a tree", tree);
      Check.length("forest: a leaf", tree.leaves()[0].length, trees.get(0).leaves()[0].length);
      Check.that(
          Arrays.stream(tree.features()).allMatch(j -> j < columns),
          "forest: a tree splits on a feature past the last");
    }
    trees = List.copyOf(trees);
  }

  @Override
  public double[] probabilities(double[] features) {
    Check.length("forest: the features", features.length, columns);
    double[] sum = new double[trees.get(0).leaves()[0].length];
    for (Tree tree : trees) {
      Vectors.addScaled(sum, 1, tree.leaf(features));
    }
    return Probabilities.normalised(sum);
  }
}
