package org.affectstream.core.signal;

/** The Fourier transforms of eight real signals at once. For one thread at a time. */
final class BatchFft {
  /*
   * The JVM vectorises only loops that use one index on whole arrays, which the butterflies within
   * one signal never do. So each signal is written in rows of 32 samples, the eight side by side,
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

  private static final int COLUMNS = 32;
  private static final int LANES = COLUMNS * SLOTS;

  /** With an array's header, this keeps all rows aligned alike. These lanes stay zero. */
  private static final int PADDING = 2;

  private static final double[] ZEROS = new double[LANES];

  private final int length;
  private final int rows;

  /** Shape [length]: the roots of unity, clockwise. */
  private final double[] cos;

  private final double[] sin;

  /** Shape [rows / 2][slot × COLUMNS + column]. */
  private final double[][] re;

  private final double[][] im;

  /** Shape [COLUMNS][row × SLOTS + slot], for rows from 0 to rows / 2. */
  private final double[][] turnedRe;

  private final double[][] turnedIm;

  /** Outside this range, the rows are too short to gain, or too many for the processor's cache. */
  static boolean suits(int length) {
    return Integer.bitCount(length) == 1 && length >= 512 && length <= 4096;
  }

  BatchFft(int length) {
    this.length = length;
    rows = length / COLUMNS;
    cos = new double[length];
    sin = new double[length];
    for (int i = 0; i < length; i++) {
      cos[i] = StrictMath.cos(2 * Math.PI * i / length);
      sin[i] = -StrictMath.sin(2 * Math.PI * i / length);
    }
    re = new double[rows / 2][LANES + PADDING];
    im = new double[rows / 2][LANES + PADDING];
    int turnedLanes = (rows / 2 + 1) * SLOTS;
    turnedRe = new double[COLUMNS][turnedLanes + PADDING];
    turnedIm = new double[COLUMNS][turnedLanes + PADDING];
  }

  /** Copies in a signal of shape [length]. */
  void load(int slot, double[] samples) {
    for (int r = 0; r < re.length; r++) {
      System.arraycopy(samples, 2 * r * COLUMNS, re[r], slot * COLUMNS, COLUMNS);
      System.arraycopy(samples, (2 * r + 1) * COLUMNS, im[r], slot * COLUMNS, COLUMNS);
    }
  }

  void transform() {
    transformColumns(re, im, 0, re.length);
    separate();
    transformColumns(turnedRe, turnedIm, 0, COLUMNS);
  }

  /** Fills arrays of shape [slots in use][bins] with the lowest bins, unscaled. */
  void read(double[][] binsRe, double[][] binsIm) {
    int bins = binsRe[0].length;
    for (int first = 0, column = 0; first < bins; first += rows, column++) {
      // The upper bins of each run are the conjugates of those mirrored about the length.
      int own = reversed(column, COLUMNS);
      int mirror = reversed(COLUMNS - 1 - column, COLUMNS);
      int middle = Math.min(bins, first + rows / 2 + 1);
      int end = Math.min(bins, first + rows);
      for (int slot = 0; slot < binsRe.length; slot++) {
        readRun(own, slot, binsRe[slot], binsIm[slot], first, middle);
        readMirroredRun(mirror, slot, binsRe[slot], binsIm[slot], middle, end);
      }
    }
  }

  private void readRun(int place, int slot, double[] toRe, double[] toIm, int from, int to) {
    double[] fromRe = turnedRe[place];
    double[] fromIm = turnedIm[place];
    for (int k = from, lane = slot; k < to; k++, lane += SLOTS) {
      toRe[k] = fromRe[lane];
      toIm[k] = fromIm[lane];
    }
  }

  private void readMirroredRun(
      int place, int slot, double[] toRe, double[] toIm, int from, int to) {
    double[] fromRe = turnedRe[place];
    double[] fromIm = turnedIm[place];
    for (int k = from, lane = (rows / 2 - 1) * SLOTS + slot; k < to; k++, lane -= SLOTS) {
      toRe[k] = fromRe[lane];
      toIm[k] = -fromIm[lane];
    }
  }

  /** Decimation in frequency, in place: the results' rows are in bit-reversed order. */
  private void transformColumns(double[][] real, double[][] imag, int from, int count) {
    int half = count / 2;
    sumAndDifference(real[from], real[from + half]);
    sumAndDifference(imag[from], imag[from + half]);
    for (int j = 1, step = length / count; j < half; j++) {
      int a = from + j;
      int b = a + half;
      butterfly(real[a], imag[a], real[b], imag[b], cos[j * step], sin[j * step]);
    }
    if (half > 1) {
      transformColumns(real, imag, from, half);
      transformColumns(real, imag, from + half, half);
    }
  }

  /** Steps 2 and 3. Rows k and count - k hold the even and the odd samples' spectra, mixed. */
  private void separate() {
    int count = re.length;
    sumAndDifference(re[0], im[0]);
    turnAndTranspose(0, re[0], ZEROS, 1);
    turnAndTranspose(count, im[0], ZEROS, 1);
    double[] middle = im[1]; // this row is its own mirror, so it only needs its conjugate
    for (int i = 0; i < LANES; i++) {
      middle[i] = -middle[i];
    }
    turnAndTranspose(count / 2, re[1], im[1], 1);
    for (int row = 1; row < count / 2; row++) {
      int own = reversed(row, count);
      int mirror = reversed(count - row, count);
      unmix(re[own], im[own], re[mirror], im[mirror], cos[row * COLUMNS], sin[row * COLUMNS]);
      turnAndTranspose(row, re[own], im[own], 0.5);
      turnAndTranspose(count - row, re[mirror], im[mirror], 0.5);
    }
  }

  private void turnAndTranspose(int row, double[] rowRe, double[] rowIm, double scale) {
    for (int column = 0; column < COLUMNS; column++) {
      double c = cos[row * column] * scale;
      double s = sin[row * column] * scale;
      double[] toRe = turnedRe[column];
      double[] toIm = turnedIm[column];
      for (int slot = 0; slot < SLOTS; slot++) {
        double x = rowRe[slot * COLUMNS + column];
        double y = rowIm[slot * COLUMNS + column];
        toRe[row * SLOTS + slot] = x * c - y * s;
        toIm[row * SLOTS + slot] = x * s + y * c;
      }
    }
  }

  private static void sumAndDifference(double[] a, double[] b) {
    for (int i = 0; i < a.length; i++) {
      double x = a[i];
      double y = b[i];
      a[i] = x + y;
      b[i] = x - y;
    }
  }

  private static void butterfly(
      double[] reA, double[] imA, double[] reB, double[] imB, double c, double s) {
    for (int i = 0; i < reA.length; i++) {
      double xA = reA[i];
      double yA = imA[i];
      double xB = reB[i];
      double yB = imB[i];
      reA[i] = xA + xB;
      imA[i] = yA + yB;
      reB[i] = (xA - xB) * c - (yA - yB) * s;
      imB[i] = (xA - xB) * s + (yA - yB) * c;
    }
  }

  /** Leaves twice the two rows of the real signal's transform in place of the mixed ones. */
  private static void unmix(
      double[] reA, double[] imA, double[] reB, double[] imB, double c, double s) {
    for (int i = 0; i < LANES; i++) {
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

  private static int reversed(int index, int count) {
    return Integer.reverse(index) >>> (Integer.numberOfLeadingZeros(count) + 1);
  }
}
