package org.affectstream.core.classifier;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;

/**
 * The mutual information of each feature with the label, in nats, from nearest neighbours (Ross
 * 2014, doi:10.1371/journal.pone.0087357), as scikit-learn's {@code mutual_info_classif}. That one
 * breaks ties with noise; here tied values all count as neighbours, so no seed is needed.
 */
final class MutualInformation {
  private static final int NEIGHBOURS = 3;

  private MutualInformation() {}

  /** Shape [columns]. Classes of a single example are left out. */
  static double[] of(Examples examples) {
    List<Moments> classes = Moments.perClass(examples).stream().filter(c -> c.count() > 1).toList();
    // The digamma function, but for a constant that cancels out.
    double[] digamma = new double[examples.size() + 1];
    for (int n = 2; n < digamma.length; n++) {
      digamma[n] = digamma[n - 1] + 1.0 / (n - 1);
    }
    double[] information = new double[examples.columns()];
    if (!classes.isEmpty()) {
      Arrays.setAll(information, column -> estimate(sortedByClass(classes, column), digamma));
    }
    return information;
  }

  private static List<double[]> sortedByClass(List<Moments> classes, int column) {
    return classes.stream()
        .map(c -> Arrays.stream(c.rows()).mapToDouble(row -> row[column]).sorted().toArray())
        .toList();
  }

  private static double estimate(List<double[]> classes, double[] digamma) {
    double[] all = classes.stream().flatMapToDouble(Arrays::stream).sorted().toArray();
    double sum = 0;
    for (double[] own : classes) {
      int k = Math.min(NEIGHBOURS, own.length - 1);
      for (int i = 0; i < own.length; i++) {
        double radius = distanceToNeighbour(own, i, k);
        double reach = radius > 0 ? radius : Double.MIN_VALUE;
        int near = radius > 0 ? k : countCloser(own, own[i], reach) - 1;
        int nearOfAnyClass = countCloser(all, own[i], reach) - (radius > 0 ? 0 : 1);
        sum +=
            (digamma[all.length] - digamma[own.length]) + (digamma[near] - digamma[nearOfAnyClass]);
      }
    }
    return all[0] == all[all.length - 1] ? 0 : Math.max(0, sum / all.length);
  }

  private static double distanceToNeighbour(double[] sorted, int index, int k) {
    double least = Double.POSITIVE_INFINITY;
    for (int from = Math.max(0, index - k); from <= index && from + k < sorted.length; from++) {
      least =
          Math.min(least, Math.max(sorted[index] - sorted[from], sorted[from + k] - sorted[index]));
    }
    return least;
  }

  private static int countCloser(double[] sorted, double centre, double reach) {
    return firstWhere(sorted, value -> value - centre >= reach)
        - firstWhere(sorted, value -> centre - value < reach);
  }

  private static int firstWhere(double[] sorted, DoublePredicate holds) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (holds.test(sorted[middle])) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
