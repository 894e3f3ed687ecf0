package org.affectstream.core.evaluation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.affectstream.core.recipe.Figure;

/**
 * One class against the rest at every threshold: from the highest probability down, how many
 * windows of the class, and how many others, have at least that probability. Equal probabilities
 * make one step, as in scikit-learn.
 *
 * @param hits shape [steps], from 0 up to the class's size
 * @param falseAlarms shape [steps], from 0 up to the size of the rest
 */
record Ranking(int[] hits, int[] falseAlarms) {
  /** Neither array may be empty. Both are sorted in place. */
  static Ranking of(double[] ofClass, double[] ofRest) {
    Arrays.sort(ofClass);
    Arrays.sort(ofRest);
    IntStream.Builder hits = IntStream.builder().add(0);
    IntStream.Builder falseAlarms = IntStream.builder().add(0);
    int inClass = ofClass.length;
    int inRest = ofRest.length;
    while (inClass > 0 || inRest > 0) {
      double threshold = Math.max(last(ofClass, inClass), last(ofRest, inRest));
      while (last(ofClass, inClass) == threshold) {
        inClass--;
      }
      while (last(ofRest, inRest) == threshold) {
        inRest--;
      }
      hits.add(ofClass.length - inClass);
      falseAlarms.add(ofRest.length - inRest);
    }
    return new Ranking(hits.build().toArray(), falseAlarms.build().toArray());
  }

  double aucRoc() {
    double area = 0;
    for (int i = 1; i < hits.length; i++) {
      area += (falseAlarms[i] - falseAlarms[i - 1]) * (hits[i] + hits[i - 1]) / 2.0;
    }
    return area / positives() / negatives();
  }

  /** Average precision: the area under the steps, which interpolation would overstate. */
  double aucPr() {
    double area = 0;
    for (int i = 1; i < hits.length; i++) {
      area += (hits[i] - hits[i - 1]) * (double) hits[i] / (hits[i] + falseAlarms[i]);
    }
    return area / positives();
  }

  /** Sensitivity over the false positive rate, thinned to at most that many points. */
  Figure.Curve roc(String label, int mostPoints) {
    int points = Math.min(mostPoints, hits.length);
    double[] x = new double[points];
    double[] y = new double[points];
    for (int i = 0; i < points; i++) {
      int step = (int) ((long) i * (hits.length - 1) / (points - 1));
      x[i] = falseAlarms[step] / negatives();
      y[i] = hits[step] / positives();
    }
    return new Figure.Curve(label, x, y);
  }

  private double positives() {
    return hits[hits.length - 1];
  }

  private double negatives() {
    return falseAlarms[falseAlarms.length - 1];
  }

  private static double last(double[] sorted, int count) {
    return count == 0 ? Double.NEGATIVE_INFINITY : sorted[count - 1];
  }
}
