package org.affectstream.core.classifier;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * Labelled rows to fit on. The arrays are shared, not copied: nobody may change them.
 *
 * @param rows shape [examples][columns]
 * @param labels shape [examples]; from 0 to classCount - 1. A class may have no example
 * @param trials shape [examples]; rows with the same number stay on one side of any inner split
 */
public record Examples(double[][] rows, int[] labels, int[] trials, int classCount) {
  public Examples {
    if (rows.length == 0 || labels.length != rows.length || trials.length != rows.length) {
      throw new IllegalArgumentException(
          "Examples: needs a label and a trial for each of at least 1 row, got "
              + rows.length
              + " rows, "
              + labels.length
              + " labels and "
              + trials.length
              + " trials");
    }
  }

  public int size() {
    return rows.length;
  }

  public int columns() {
    return rows[0].length;
  }

  /** Shape [classCount]: how many rows each class has. */
  public int[] classSizes() {
    int[] sizes = new int[classCount];
    for (int label : labels) {
      sizes[label]++;
    }
    return sizes;
  }

  public Examples subset(int[] indexes) {
    return new Examples(
        Arrays.stream(indexes).mapToObj(i -> rows[i]).toArray(double[][]::new),
        Arrays.stream(indexes).map(i -> labels[i]).toArray(),
        Arrays.stream(indexes).map(i -> trials[i]).toArray(),
        classCount);
  }

  /** The same examples with each row transformed. */
  public Examples map(UnaryOperator<double[]> transform) {
    return new Examples(
        Arrays.stream(rows).map(transform).toArray(double[][]::new), labels, trials, classCount);
  }
}
