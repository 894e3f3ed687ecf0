package org.affectstream.core.classifier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Grows one tree of a forest. Used once. */
final class TreeGrowth {
  /** {@code purity} is the sum, over both sides, of Σ classWeight² / weight: more is better. */
  private record Split(int column, double threshold, double purity) {}

  private final Examples examples;
  private final int mostDepth;
  private final SplittableRandom random;

  /** Shape [examples]: times drawn into the bootstrap sample, times the class's weight. */
  private final double[] weights;

  private final int[] columnOrder;
  private final int[] features;
  private final double[] thresholds;
  private final int[] links;
  private final List<double[]> leaves = new ArrayList<>();
  private int nodes;

  TreeGrowth(Examples examples, int mostDepth, SplittableRandom random) {
    this.examples = examples;
    this.mostDepth = mostDepth;
    this.random = random;
    double[] classWeights = Balance.classWeights(examples.classSizes());
    weights = new double[examples.size()];
    for (int draw = 0; draw < weights.length; draw++) {
      int i = random.nextInt(weights.length);
      weights[i] += classWeights[examples.labels()[i]];
    }
    columnOrder = IntStream.range(0, examples.columns()).toArray();
    features = new int[2 * weights.length];
    thresholds = new double[features.length];
    links = new int[features.length];
  }

  Tree grow() {
    addNode(IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray(), 0);
    return new Tree(
        Arrays.copyOf(features, nodes),
        Arrays.copyOf(thresholds, nodes),
        Arrays.copyOf(links, nodes),
        leaves.toArray(double[][]::new));
  }

  private void addNode(int[] members, int depth) {
    int node = nodes++;
    double[] totals = new double[examples.classCount()];
    for (int i : members) {
      totals[examples.labels()[i]] += weights[i];
    }
    boolean mixed = Arrays.stream(totals).filter(total -> total > 0).count() > 1;
    Split split = mixed && depth < mostDepth ? bestSplit(members, totals) : null;
    if (split == null) {
      features[node] = Tree.LEAF;
      links[node] = leaves.size();
      leaves.add(Probabilities.normalised(totals));
      return;
    }
    features[node] = split.column();
    thresholds[node] = split.threshold();
    IntPredicate below = i -> examples.rows()[i][split.column()] <= split.threshold();
    addNode(Arrays.stream(members).filter(below).toArray(), depth + 1);
    links[node] = nodes;
    addNode(Arrays.stream(members).filter(below.negate()).toArray(), depth + 1);
  }

  /** Draws columns without replacement; one that is constant here does not count as a draw. */
  private @Nullable Split bestSplit(int[] members, double[] totals) {
    int wanted = (int) Math.sqrt(columnOrder.length);
    Split best = null;
    for (int drawn = 0; drawn < columnOrder.length && wanted > 0; drawn++) {
      int pick = drawn + random.nextInt(columnOrder.length - drawn);
      int column = columnOrder[pick];
      columnOrder[pick] = columnOrder[drawn];
      columnOrder[drawn] = column;
      Split split = bestSplitOn(column, members, totals);
      if (split != null) {
        wanted--;
        best = best == null || split.purity() > best.purity() ? split : best;
      }
    }
    return best;
  }

  private @Nullable Split bestSplitOn(int column, int[] members, double[] totals) {
    long[] keys = sortedKeys(column, members);
    double[] left = new double[totals.length];
    double[] right = totals.clone();
    Split best = null;
    for (int place = 0; place + 1 < keys.length; place++) {
      int i = (int) keys[place];
      left[examples.labels()[i]] += weights[i];
      right[examples.labels()[i]] -= weights[i];
      if (keys[place] >> 32 != keys[place + 1] >> 32) {
        double purity = purity(left) + purity(right);
        if (best == null || purity > best.purity()) {
          double low = examples.rows()[i][column];
          double high = examples.rows()[(int) keys[place + 1]][column];
          double middle = (low + high) / 2;
          // Values that share a key are in no order, so the threshold must clear them all.
          if ((float) low < (float) middle && (float) middle < (float) high) {
            best = new Split(column, middle, purity);
          }
        }
      }
    }
    return best;
  }

  private static double purity(double[] classWeights) {
    return Vectors.dot(classWeights, classWeights) / Vectors.sum(classWeights);
  }

  /**
   * Each member's value, in single precision as scikit-learn has it, above its index: a sort of
   * plain longs then orders the members, with no boxing and no comparator.
   */
  private long[] sortedKeys(int column, int[] members) {
    long[] keys = new long[members.length];
    for (int m = 0; m < keys.length; m++) {
      int bits = Float.floatToIntBits((float) examples.rows()[members[m]][column] + 0f);
      keys[m] = ((long) (bits < 0 ? bits ^ Integer.MAX_VALUE : bits) << 32) | members[m];
    }
    Arrays.sort(keys);
    return keys;
  }
}
