package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Permutes labels among the units that could have had each other's: the whole trials of one
 * participant. Participants who have only one class, as in a study of two groups, swap classes with
 * each other instead.
 */
final class Shuffler {
  private final Design design;
  private final int[] targetOf;

  /** Each stratum is a list of units, and each unit is its rows. */
  private final List<List<int[]>> strata = new ArrayList<>();

  Shuffler(Design design) {
    this.design = design;
    this.targetOf = design.targetOf();
    List<int[]> ofOneClass = new ArrayList<>();
    for (int[] person : Design.grouped(design.allRows(), design.participantOf())) {
      if (Design.count(person, targetOf) == 1) {
        ofOneClass.add(person);
      } else {
        strata.add(Design.grouped(person, design.unitOf()));
      }
    }
    strata.add(ofOneClass);
  }

  /** Shape [rows]. */
  int[] labels(Random random) {
    int[] labels = new int[design.rows().size()];
    for (List<int[]> units : strata) {
      List<Integer> drawn = new ArrayList<>(units.stream().map(this::labelOf).toList());
      Collections.shuffle(drawn, random);
      for (int u = 0; u < units.size(); u++) {
        for (int row : units.get(u)) {
          labels[row] = drawn.get(u);
        }
      }
    }
    return labels;
  }

  /**
   * The p-value of a perfect score, were all permutations tried. Merely swapping the names of two
   * classes scores the same after a refit, so such permutations always tie with the true labels.
   */
  double smallestP() {
    Map<Integer, int[]> sizes = new HashMap<>();
    double p = 1;
    for (int s = 0; s < strata.size(); s++) {
      int seen = 0;
      for (int[] unit : strata.get(s)) {
        int[] ofTarget = sizes.computeIfAbsent(labelOf(unit), unused -> new int[strata.size()]);
        p *= (double) ++ofTarget[s] / ++seen;
      }
    }
    if (!design.isNumeric()) {
      Map<String, Integer> classesWithSizes = new HashMap<>();
      for (int[] ofClass : sizes.values()) {
        p *= classesWithSizes.merge(Arrays.toString(ofClass), 1, Integer::sum);
      }
    }
    return Math.min(1, p);
  }

  private int labelOf(int[] unit) {
    return targetOf[unit[0]];
  }
}
