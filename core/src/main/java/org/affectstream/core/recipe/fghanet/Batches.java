package org.affectstream.core.recipe.fghanet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Ways to deal out windows, given by their indexes. */
final class Batches {
  private static final int MAPPED_AT_ONCE = 64;

  private Batches() {}

  static int count(int windows, int most) {
    return (windows + most - 1) / most;
  }

  /** As few batches as can be, of nearly one size: a tiny last one would normalise badly. */
  static List<int[]> of(int[] windows, int most) {
    int count = count(windows.length, most);
    List<int[]> batches = new ArrayList<>();
    for (int b = 0; b < count; b++) {
      int from = Kernel.start(b, count, windows.length);
      batches.add(Arrays.copyOfRange(windows, from, Kernel.start(b + 1, count, windows.length)));
    }
    return batches;
  }

  /** A row for each of that many windows, worked out a batch at a time. */
  static double[][] map(int windows, Function<int[], double[][]> rowsOfBatch) {
    List<double[]> rows = new ArrayList<>();
    for (int[] batch : of(IntStream.range(0, windows).toArray(), MAPPED_AT_ONCE)) {
      Collections.addAll(rows, rowsOfBatch.apply(batch));
    }
    return rows.toArray(double[][]::new);
  }

  static int[] shuffled(int[] items, Random random) {
    int[] order = items.clone();
    for (int i = order.length - 1; i > 0; i--) {
      int other = random.nextInt(i + 1);
      int item = order[i];
      order[i] = order[other];
      order[other] = item;
    }
    return order;
  }
}
