package org.affectstream.core.signal;

/** The Fourier transform of one complex signal, in place. For one thread at a time. */
final class ComplexFft {
  /*
   * The signal is written as a near-square matrix, and transformed down the columns and then along
   * the rows (Bailey's four-step method). In both steps the real parts fill the left half of a row,
   * and the imaginary parts the right.
   */

  private final Roots roots;
  private final RowLayout layout;
  private final ColumnFft first;
  private final ColumnFft second;

  /**
   * @param roots of the signal's length, which {@link ColumnFft#suits}
   */
  ComplexFft(Roots roots) {
    this.roots = roots;
    int length = roots.cos().length;
    layout = new RowLayout(length, RowLayout.shorterSide(length), 2);
    first = new ColumnFft(layout.rows(), 2 * layout.columns(), roots, length);
    second = new ColumnFft(layout.columns(), 2 * layout.rows(), roots, length);
  }

  /** Both arrays have the shape [length]. */
  void transform(double[] re, double[] im) {
    int rows = layout.rows();
    int columns = layout.columns();
    layout.load(re, first.rows, 0);
    layout.load(im, first.rows, 1);
    first.transform();
    for (int row = 0; row < rows; row++) {
      joinHalves(first.bin(row), columns, re, im, 0);
      for (int column = 0; column < columns; column++) {
        double c = roots.cos()[row * column];
        double s = roots.sin()[row * column];
        second.rows[column][row] = re[column] * c - im[column] * s;
        second.rows[column][rows + row] = re[column] * s + im[column] * c;
      }
    }
    second.transform();
    for (int column = 0; column < columns; column++) {
      joinHalves(second.bin(column), rows, re, im, column * rows);
    }
  }

  /** Writes the left half of the bin plus i times the right half. */
  private static void joinHalves(ColumnFft.Bin bin, int half, double[] re, double[] im, int at) {
    for (int i = 0; i < half; i++) {
      re[at + i] = bin.re()[i] - bin.sign() * bin.im()[half + i];
      im[at + i] = bin.sign() * bin.im()[i] + bin.re()[half + i];
    }
  }
}
