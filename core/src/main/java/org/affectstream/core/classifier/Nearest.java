package org.affectstream.core.classifier;

/** The few training rows nearest to one row, nearest first; of equals, the one offered first. */
final class Nearest {
  private final double[] distances;
  private final int[] labels;
  private int count;

  Nearest(int capacity) {
    distances = new double[capacity];
    labels = new int[capacity];
  }

  void offer(double distance, int label) {
    if (count == labels.length && distance >= distances[count - 1]) {
      return;
    }
    count = Math.min(count + 1, labels.length);
    int place = count - 1;
    for (; place > 0 && distances[place - 1] > distance; place--) {
      distances[place] = distances[place - 1];
      labels[place] = labels[place - 1];
    }
    distances[place] = distance;
    labels[place] = label;
  }

  /** Shape [classes]. Where votes fall with distance, exact matches take all of them. */
  double[] vote(Neighbours settings, double[] classWeights) {
    double[] votes = new double[classWeights.length];
    for (int n = 0; n < Math.min(settings.k(), count); n++) {
      double closeness = distances[n] == distances[0] ? 1 : distances[0] / distances[n];
      double weight =
          switch (settings.weighting()) {
            case EQUAL -> 1;
            case INVERSE -> closeness;
            case INVERSE_SQUARE -> closeness * closeness;
          };
      votes[labels[n]] += weight * classWeights[labels[n]];
    }
    return Probabilities.normalised(votes);
  }
}
