package org.affectstream.core.signal;

/** The Fourier transforms of eight real signals at once. For one thread at a time. */
final class BatchFft {
  /*
   * The JVM vectorises only loops that use one index on whole arrays, which the butterflies within
   * one signal never do. So each signal is written in rows of about 32 samples, the eight side by side,
   * and a butterfly joins two whole rows. This is Bailey's four-step method:
   *
   *   1. Transform down the columns. Even rows are the real parts, and odd rows the imaginary.
   *   2. Separate those two again. Being of real signal, half the resulting rows are enough.
   *   3. Turn each entry by its twiddle factor, and transpose.
   *   4. Transform down the new columns. Bin k is at row k / rows, and column k % rows.
   *
   * No sum mixes two signals, so a result has the same bits whatever is in the other slots.
   */

  static final int SLOTS = 8;

  private static final int BEST_COLUMNS = 32;

  private final int columns;
  private final int rows;
  private final double[] cos;
  private final double[] sin;
  private final double[] zeros;

  /** Shape [rows / 2][slot × columns + column]. */
  private final ColumnFft first;

  /** Shape [columns][row × SLOTS + slot], for rows from 0 to rows / 2. */
  private final ColumnFft second;

  /** Outside this range, the rows are too short to gain, or too many for the processor's cache. */
  static boolean suits(int length) {
    return length % 2 == 0 && ColumnFft.suits(length) && length >= 64 && length <= 8192;
  }

  BatchFft(int length) {
    columns = columnsFor(length);
    rows = length / columns;
    Roots roots = Roots.of(length);
    cos = roots.cos();
    sin = roots.sin();
    zeros = new double[columns * SLOTS];
    first = new ColumnFft(rows / 2, columns * SLOTS, roots);
    second = new ColumnFft(columns, (rows / 2 + 1) * SLOTS, roots);
  }

  /** The nearest to the best that leaves an even number of rows, and enough of them. */
  private static int columnsFor(int length) {
    int aim = Math.min(BEST_COLUMNS, length / 16);
    int nearest = 1;
    for (int columns = 2; columns < 2 * aim; columns++) {
      if (length % (2 * columns) == 0 && Math.abs(columns - aim) < Math.abs(nearest - aim)) {
        nearest = columns;
      }
    }
    return nearest;
  }

  /** Copies in a signal of shape [length]. */
  void load(int slot, double[] samples) {
    for (int r = 0; r < rows / 2; r++) {
      System.arraycopy(samples, 2 * r * columns, first.re[r], slot * columns, columns);
      System.arraycopy(samples, (2 * r + 1) * columns, first.im[r], slot * columns, columns);
    }
  }

  void transform() {
    first.transform();
    separate();
    second.transform();
  }

  /** Fills arrays of shape [slots in use][bins] with the lowest bins, unscaled. */
  void read(double[][] binsRe, double[][] binsIm) {
    int bins = binsRe[0].length;
    for (int start = 0, column = 0; start < bins; start += rows, column++) {
      // The upper bins of each run are the conjugates of those mirrored about the length.
      int own = second.rowOf(column);
      int mirror = second.rowOf(columns - 1 - column);
      int middle = Math.min(bins, start + rows / 2 + 1);
      int end = Math.min(bins, start + rows);
      for (int slot = 0; slot < binsRe.length; slot++) {
        readRun(own, slot, binsRe[slot], binsIm[slot], start, middle);
        readMirroredRun(mirror, slot, binsRe[slot], binsIm[slot], middle, end);
      }
    }
  }

  private void readRun(int place, int slot, double[] toRe, double[] toIm, int from, int to) {
    double[] fromRe = second.re[place];
    double[] fromIm = second.im[place];
    for (int k = from, lane = slot; k < to; k++, lane += SLOTS) {
      toRe[k] = fromRe[lane];
      toIm[k] = fromIm[lane];
    }
  }

  private void readMirroredRun(
      int place, int slot, double[] toRe, double[] toIm, int from, int to) {
    double[] fromRe = second.re[place];
    double[] fromIm = second.im[place];
    for (int k = from, lane = (rows / 2 - 1) * SLOTS + slot; k < to; k++, lane -= SLOTS) {
      toRe[k] = fromRe[lane];
      toIm[k] = -fromIm[lane];
    }
  }

  /** Steps 2 and 3. Rows k and count - k hold the even and the odd samples' spectra, mixed. */
  private void separate() {
    double[][] re = first.re;
    double[][] im = first.im;
    int count = rows / 2;
    ColumnFft.sumAndDifference(re[0], im[0]);
    turnAndTranspose(0, re[0], zeros, 1);
    turnAndTranspose(count, im[0], zeros, 1);
    if (count % 2 == 0) {
      // This row is its own mirror, so it only needs its conjugate.
      int middle = first.rowOf(count / 2);
      double[] negated = im[middle];
      for (int i = 0; i < negated.length; i++) {
        negated[i] = -negated[i];
      }
      turnAndTranspose(count / 2, re[middle], negated, 1);
    }
    for (int row = 1; 2 * row < count; row++) {
      int own = first.rowOf(row);
      int mirror = first.rowOf(count - row);
      unmix(re[own], im[own], re[mirror], im[mirror], cos[row * columns], sin[row * columns]);
      turnAndTranspose(row, re[own], im[own], 0.5);
      turnAndTranspose(count - row, re[mirror], im[mirror], 0.5);
    }
  }

  private void turnAndTranspose(int row, double[] rowRe, double[] rowIm, double scale) {
    int width = columns;
    double[][] turnedRe = second.re;
    double[][] turnedIm = second.im;
    for (int column = 0; column < width; column++) {
      double c = cos[row * column] * scale;
      double s = sin[row * column] * scale;
      double[] toRe = turnedRe[column];
      double[] toIm = turnedIm[column];
      for (int slot = 0, lane = column; slot < SLOTS; slot++, lane += width) {
        double x = rowRe[lane];
        double y = rowIm[lane];
        toRe[row * SLOTS + slot] = x * c - y * s;
        toIm[row * SLOTS + slot] = x * s + y * c;
      }
    }
  }

  /** Leaves twice the two rows of the real signal's transform in place of the mixed ones. */
  private static void unmix(
      double[] reA, double[] imA, double[] reB, double[] imB, double c, double s) {
    for (int i = 0; i < reA.length; i++) {
      double xA = reA[i];
      double yA = imA[i];
      double xB = reB[i];
      double yB = imB[i];
      double oddRe = (yA + yB) * c + (xA - xB) * s;
      double oddIm = (yA + yB) * s - (xA - xB) * c;
      reA[i] = (xA + xB) + oddRe;
      imA[i] = oddIm + (yA - yB);
      reB[i] = (xA + xB) - oddRe;
      imB[i] = oddIm - (yA - yB);
    }
  }
}
