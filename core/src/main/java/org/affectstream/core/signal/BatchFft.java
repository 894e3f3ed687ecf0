package org.affectstream.core.signal;

/** The lowest bins of the Fourier transforms of eight real signals. For one thread at a time. */
final class BatchFft {
  /*
   * The JVM vectorises only loops that use one index on whole arrays, which the butterflies within
   * one signal never do. So each signal is written as a near-square matrix, the eight side by side,
   * and a butterfly joins two whole rows. This is Bailey's four-step method:
   *
   *   1. Transform down the columns. Being of real signal, half the resulting rows are enough.
   *   2. Turn each entry by its twiddle factor, and transpose. Real and imaginary parts become
   *      neighbouring columns.
   *   3. Transform down the new columns, which gives A for the real parts and B for the imaginary.
   *   4. In row q and column r, A + iB is bin q × rows + r, and A - iB is bin q × rows - r.
   *
   * No sum mixes two signals, so a result has the same bits whatever is in the other slots.
   */

  static final int SLOTS = 8;

  /** The lanes that one row of the first transform takes in the second. */
  private static final int GROUP = 2 * SLOTS;

  private final int rows;
  private final int columns;

  /** Shape [rows / 2 + 1][columns]. */
  private final double[][] twiddleCos;

  private final double[][] twiddleSin;

  /** Shape [rows][slot × columns + column]. */
  private final ColumnFft first;

  /** Shape [columns][row × GROUP + slot × 2 + part], for rows from 0 to rows / 2. */
  private final ColumnFft second;

  /** Outside this range, the rows are too short to gain, or too many for the processor's cache. */
  static boolean suits(int length) {
    return length >= 64 && length <= 8192 && ColumnFft.suits(length);
  }

  static RowLayout layout(int length) {
    return new RowLayout(length, RowLayout.shorterSide(length), SLOTS);
  }

  BatchFft(RowLayout layout, int bins) {
    rows = layout.rows();
    columns = layout.columns();
    Roots roots = Roots.of(layout.length());
    twiddleCos = new double[rows / 2 + 1][columns];
    twiddleSin = new double[rows / 2 + 1][columns];
    for (int row = 0; row < twiddleCos.length; row++) {
      for (int column = 0; column < columns; column++) {
        twiddleCos[row][column] = roots.cos()[row * column];
        twiddleSin[row][column] = roots.sin()[row * column];
      }
    }
    first = new ColumnFft(rows, columns * SLOTS, roots, rows);
    second = new ColumnFft(columns, twiddleCos.length * GROUP, roots, (bins + rows / 2) / rows);
  }

  /** Where the signals go, in the {@link #layout}. A transform overwrites them. */
  double[][] input() {
    return first.rows;
  }

  void transform() {
    first.transform();
    for (int row = 0; row < twiddleCos.length; row++) {
      turnAndTranspose(row);
    }
    second.transform();
  }

  /** Fills arrays of shape [bins], unscaled. */
  void read(int slot, double[] re, double[] im) {
    for (int q = 0, centre = 0; centre - (rows - 1) / 2 < re.length; q++, centre += rows) {
      ColumnFft.Bin bin = second.bin(q);
      int lowest = Math.max(0, centre - (rows - 1) / 2);
      int end = Math.min(centre + rows / 2 + 1, re.length);
      readSide(bin, 2 * slot + centre * GROUP, -1, re, im, lowest, Math.min(centre, re.length));
      readSide(bin, 2 * slot - centre * GROUP, 1, re, im, centre, end);
    }
  }

  /** The side is 1 for A + iB, and -1 for A - iB. */
  private static void readSide(
      ColumnFft.Bin bin, int laneOfZero, int side, double[] re, double[] im, int from, int to) {
    double[] fromRe = bin.re();
    double[] fromIm = bin.im();
    double sign = bin.sign();
    for (int k = from; k < to; k++) {
      int lane = laneOfZero + k * (side * GROUP);
      re[k] = fromRe[lane] - side * sign * fromIm[lane + 1];
      im[k] = sign * fromIm[lane] + side * fromRe[lane + 1];
    }
  }

  private void turnAndTranspose(int row) {
    ColumnFft.Bin bin = first.bin(row);
    double[] re = bin.re();
    double[] im = bin.im();
    double sign = bin.sign();
    double[] cos = twiddleCos[row];
    double[] sin = twiddleSin[row];
    double[][] turned = second.rows;
    int width = turned.length;
    int at = row * GROUP;
    for (int column = 0; column < width; column++) {
      double c = cos[column];
      double s = sin[column];
      double[] to = turned[column];
      // Written out, since the JVM would check every index of a loop over the slots.
      turn(re, im, column, sign, c, s, to, at);
      turn(re, im, column + width, sign, c, s, to, at + 2);
      turn(re, im, column + 2 * width, sign, c, s, to, at + 4);
      turn(re, im, column + 3 * width, sign, c, s, to, at + 6);
      turn(re, im, column + 4 * width, sign, c, s, to, at + 8);
      turn(re, im, column + 5 * width, sign, c, s, to, at + 10);
      turn(re, im, column + 6 * width, sign, c, s, to, at + 12);
      turn(re, im, column + 7 * width, sign, c, s, to, at + 14);
    }
  }

  private static void turn(
      double[] re, double[] im, int lane, double sign, double c, double s, double[] to, int at) {
    double x = re[lane];
    double y = im[lane];
    to[at] = x * c - y * (sign * s);
    to[at + 1] = x * s + y * (sign * c);
  }
}
