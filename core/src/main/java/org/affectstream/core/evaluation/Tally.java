package org.affectstream.core.evaluation;

import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** How many of one held-out row's windows were classified right. */
record Tally(int row, int fold, int label, int windows, int right) {
  static List<Tally> of(List<Prediction> predictions, Design design) {
    return predictions.stream().map(prediction -> prediction.tally(design)).toList();
  }

  /** The mean over folds if every fold holds every class, else over the pooled windows. */
  static double balancedAccuracy(List<Tally> tallies) {
    return balancedAccuracy(tallies, everyFoldHoldsEveryClass(tallies));
  }

  static double balancedAccuracy(List<Tally> tallies, boolean meanOverFolds) {
    return meanOverFolds
        ? by(tallies, Tally::fold).stream().mapToDouble(Tally::meanRecall).average().orElseThrow()
        : meanRecall(tallies);
  }

  static boolean everyFoldHoldsEveryClass(List<Tally> tallies) {
    int classes = classesIn(tallies);
    return by(tallies, Tally::fold).stream().allMatch(fold -> classesIn(fold) == classes);
  }

  static int classesIn(List<Tally> tallies) {
    return by(tallies, Tally::label).size();
  }

  static int windowsIn(List<Tally> tallies) {
    return tallies.stream().mapToInt(Tally::windows).sum();
  }

  /** Grouped, in the order of the key. */
  static <T> Collection<List<T>> by(List<T> items, Function<T, Integer> key) {
    return items.stream()
        .collect(Collectors.groupingBy(key, TreeMap::new, Collectors.toList()))
        .values();
  }

  /** Over the classes that occur. */
  private static double meanRecall(List<Tally> tallies) {
    return by(tallies, Tally::label).stream()
        .mapToDouble(rows -> rows.stream().mapToDouble(Tally::right).sum() / windowsIn(rows))
        .average()
        .orElseThrow();
  }
}
