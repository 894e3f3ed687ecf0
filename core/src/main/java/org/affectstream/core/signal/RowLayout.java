package org.affectstream.core.signal;

/**
 * How signals of one length are cut into rows and laid side by side, so that a loop along a row is
 * vectorised. Sample r × columns + c of a slot's signal is in row r, at lane slot × columns + c.
 * Zeros fill the end of the last row.
 */
record RowLayout(int length, int columns, int slots) {
  /** With an array's header, this keeps all rows aligned alike. These lanes stay zero. */
  private static final int PADDING = 2;

  /** Shape [count][lanes, and some padding]. */
  static double[][] alignedRows(int count, int lanes) {
    return new double[count][lanes + Math.floorMod(PADDING - lanes, 8)];
  }

  /** Of the matrix of that many entries that is nearest to a square. */
  static int shorterSide(int entries) {
    int side = (int) Math.sqrt(entries);
    while (entries % side != 0) {
      side--;
    }
    return side;
  }

  int rows() {
    return (length + columns - 1) / columns;
  }

  double[][] newRows(int count) {
    return alignedRows(count, slots * columns);
  }

  /** Copies in a signal of shape [length]. */
  void load(double[] samples, double[][] rows, int slot) {
    for (int r = 0, from = 0; from < length; r++, from += columns) {
      System.arraycopy(samples, from, rows[r], slot * columns, Math.min(columns, length - from));
    }
  }

  /** Shape [length]: a copy of the signal in that slot. */
  double[] unload(double[][] rows, int slot) {
    double[] samples = new double[length];
    for (int r = 0, to = 0; to < length; r++, to += columns) {
      System.arraycopy(rows[r], slot * columns, samples, to, Math.min(columns, length - to));
    }
    return samples;
  }
}
