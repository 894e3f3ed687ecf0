package org.affectstream.core.classifier;

import java.util.Arrays;

/** What makes classes count equally, whatever their sizes. */
final class Balance {
  private Balance() {}

  /** Shape [classCount]: whether the class has any example. */
  static boolean[] seen(Examples examples) {
    boolean[] seen = new boolean[examples.classCount()];
    for (int label : examples.labels()) {
      seen[label] = true;
    }
    return seen;
  }

  static int seenCount(Examples examples) {
    return (int) Arrays.stream(examples.classSizes()).filter(size -> size > 0).count();
  }

  /** Shape [classCount]: the weight of one example, 1 on average; 0 for an absent class. */
  static double[] classWeights(int[] classSizes) {
    double total = Arrays.stream(classSizes).sum();
    long seen = Arrays.stream(classSizes).filter(size -> size > 0).count();
    return Arrays.stream(classSizes)
        .mapToDouble(size -> size == 0 ? 0 : total / (seen * size))
        .toArray();
  }
}
