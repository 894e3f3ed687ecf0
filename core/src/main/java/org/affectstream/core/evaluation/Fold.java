package org.affectstream.core.evaluation;

import java.util.Arrays;
import java.util.BitSet;

/** The rows of a {@link Design} to fit on, and those to score. They share no signal. */
record Fold(int[] train, int[] test) {
  /** Trains on the pool without the test rows, and without any row that overlaps one of them. */
  static Fold holdingOut(int[] test, int[] pool, Design design) {
    BitSet barred = new BitSet();
    for (int row : test) {
      barred.set(row);
      Arrays.stream(design.overlaps()[row]).forEach(barred::set);
    }
    return new Fold(Arrays.stream(pool).filter(row -> !barred.get(row)).toArray(), test);
  }
}
