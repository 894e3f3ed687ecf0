package org.affectstream.core.classifier;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.affectstream.core.base.Feedback;

/**
 * A random forest (Breiman 2001, doi:10.1023/A:1010933404324): each tree grows on a bootstrap
 * sample, and each split is the best by Gini impurity among √columns features drawn at random.
 *
 * @param depth the most splits between a tree's root and a leaf
 */
public record Forest(int trees, int depth) implements Classifier {
  public static final Forest DEFAULTS = new Forest(100, 20);

  public Forest {
    Check.range("forest: trees", trees, 1, 2_000);
    Check.range("forest: depth", depth, 1, 100);
  }

  @Override
  public ForestPredictor fit(Examples examples, long seed, Feedback feedback) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Tree> grown = new ArrayList<>();
    for (int t = 0; t < trees; t++) {
      grown.add(new TreeGrowth(examples, depth, random.split()).grow());
    }
    return new ForestPredictor(examples.columns(), grown);
  }

  /** A smaller forest is the first trees of a larger one of the same depth. */
  @Override
  public List<Predictor> fitEach(
      List<Classifier> settings, Examples examples, long seed, Feedback feedback) {
    List<Forest> all = settings.stream().map(Forest.class::cast).toList();
    int most = all.stream().mapToInt(Forest::trees).max().orElse(1);
    Map<Integer, ForestPredictor> byDepth = new HashMap<>();
    List<Predictor> fitted = new ArrayList<>();
    for (Forest each : all) {
      ForestPredictor largest =
          byDepth.computeIfAbsent(
              each.depth, d -> new Forest(most, d).fit(examples, seed, feedback));
      fitted.add(new ForestPredictor(examples.columns(), largest.trees().subList(0, each.trees)));
    }
    return fitted;
  }

  @Override
  public List<Classifier> candidates(long seed) {
    List<Classifier> candidates = new ArrayList<>();
    for (int count : new int[] {100, 50, 15}) {
      for (int levels : new int[] {5, 10, 20, 30}) {
        candidates.add(new Forest(count, levels));
      }
    }
    return candidates;
  }
}
