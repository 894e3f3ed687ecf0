package org.affectstream.core.classifier;

import java.util.Arrays;

/**
 * A decision tree, its nodes in depth-first order. A row at or below a split's threshold goes on to
 * the next node; one above it, to the node's link.
 *
 * @param features shape [nodes]: the column that a split reads, or -1 for a leaf
 * @param thresholds shape [nodes]
 * @param links shape [nodes]: for a split, a later node; for a leaf, its row of {@code leaves}
 * @param leaves shape [leaves][classes]: each class's share
 */
public record Tree(int[] features, double[] thresholds, int[] links, double[][] leaves) {
  static final int LEAF = -1;

  public Tree {
    int nodes = Check.vector("tree: thresholds", thresholds);
    Check.that(nodes > 0, "tree: must have at least 1 node");
    Check.given("tree: features", features);
    Check.given("tree: links", links);
    Check.length("tree: features", features.length, nodes);
    Check.length("tree: links", links.length, nodes);
    Check.matrix("tree: leaves", leaves);
    for (double[] leaf : leaves) {
      Check.that(
          Arrays.stream(leaf).allMatch(share -> share >= 0)
              && Math.abs(Vectors.sum(leaf) - 1) < 1e-9,
          "tree: a leaf's shares must add up to 1");
    }
    for (int node = 0; node < nodes; node++) {
      int link = links[node];
      Check.that(
          features[node] == LEAF
              ? link >= 0 && link < leaves.length
              : features[node] >= 0 && link > node && link < nodes,
          "tree: a node must lead to a later node or to a leaf");
    }
  }

  double[] leaf(double[] row) {
    int node = 0;
    while (features[node] != LEAF) {
      node = row[features[node]] <= thresholds[node] ? node + 1 : links[node];
    }
    return leaves[links[node]];
  }
}
