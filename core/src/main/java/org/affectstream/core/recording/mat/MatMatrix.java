package org.affectstream.core.recording.mat;

import java.util.stream.IntStream;
import us.hebi.matlab.mat.types.Matrix;

/** Rows and columns of numbers: a matrix, or one trial of a trials x rows x columns array. */
public final class MatMatrix {
  private final Matrix stored;
  private final int first;
  private final int stride;
  private final int rows;
  private final int columns;

  MatMatrix(Matrix stored, int first, int stride, int rows, int columns) {
    this.stored = stored;
    this.first = first;
    this.stride = stride;
    this.rows = rows;
    this.columns = columns;
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public double get(int row, int column) {
    return stored.getDouble(first + stride * (row + rows * column));
  }

  /** All the numbers, column by column; for vectors of labels and ratings. */
  public double[] values() {
    return IntStream.range(0, rows * columns).mapToDouble(i -> get(i % rows, i / rows)).toArray();
  }
}
