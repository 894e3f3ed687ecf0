package org.affectstream.core.signal;

import java.util.Arrays;
import org.affectstream.core.math.Matrices;

/**
 * Fits offset, slope and mains hum to windows by least squares, subtracts the first two, and
 * tapers. It works on a batch in a {@link RowLayout}. Safe to share between threads.
 */
final class Detrender {
  /*
   * Time is counted from the window's middle. There 1 and the hum's cosine are even, and time and
   * the hum's sine are odd, so one subtraction each makes the four orthogonal. The fit is then four
   * dot products. A sample's time is its row's plus its column's, so each product splits into sums
   * down the columns, which are vectorised, and a short sum across them. Rows that lie equally far
   * from the middle share their weights.
   */

  /** A window's weights on the two {@link #humShapes}. */
  record Hum(double cosine, double sine) {}

  /** Times in samples, with the cosine and sine of the hum's phase at each. */
  private record Times(double[] time, double[] cos, double[] sin) {
    static Times of(int count, double first, int step, double radiansPerSample) {
      Times times = new Times(new double[count], new double[count], new double[count]);
      Arrays.setAll(times.time, i -> first + (double) i * step);
      Arrays.setAll(times.cos, i -> StrictMath.cos(radiansPerSample * times.time[i]));
      Arrays.setAll(times.sin, i -> StrictMath.sin(radiansPerSample * times.time[i]));
      return times;
    }
  }

  private final RowLayout layout;
  private final Times rowTimes;
  private final Times columnTimes;
  private final double timeSquares;

  /**
   * The hum's shapes are (cos - cosineMean) × cosineScale and (sin - sineSlope × t) × sineScale.
   */
  private final double cosineMean;

  private final double cosineScale;
  private final double sineSlope;
  private final double sineScale;
  private final double[][] humShapes;

  /** Shape [rows][lanes]. Equal rows are one array, which saves the processor's cache. */
  private final double[][] tapers;

  /** Shape [5][lanes]: the four sums down the columns, and zeros. */
  private final ThreadLocal<double[][]> scratch;

  /**
   * @param taper shape [length]
   */
  Detrender(RowLayout layout, double rate, double mains, double[] taper) {
    this.layout = layout;
    int length = layout.length();
    int columns = layout.columns();
    double radiansPerSample = 2 * Math.PI * mains / rate;
    double firstRow = -(layout.rows() - 1) / 2.0 * columns;
    rowTimes = Times.of(layout.rows(), firstRow, columns, radiansPerSample);
    columnTimes = Times.of(columns, -(length - 1) / 2.0 - firstRow, 1, radiansPerSample);

    Times all = Times.of(length, -(length - 1) / 2.0, 1, radiansPerSample);
    timeSquares = Matrices.dot(all.time, all.time);
    cosineMean = Arrays.stream(all.cos).reduce(0, Double::sum) / length;
    sineSlope = Matrices.dot(all.sin, all.time) / timeSquares;
    double[][] hum = orthogonalHum(all, cosineMean, sineSlope);
    boolean humInRange = mains + 1 < rate / 2;
    cosineScale = humInRange ? 1 / Math.sqrt(Matrices.dot(hum[0], hum[0])) : 0;
    sineScale = humInRange ? 1 / Math.sqrt(Matrices.dot(hum[1], hum[1])) : 0;
    humShapes =
        new double[][] {Matrices.scaled(hum[0], cosineScale), Matrices.scaled(hum[1], sineScale)};

    tapers = layout.newRows(layout.rows());
    for (int slot = 0; slot < layout.slots(); slot++) {
      layout.load(taper, tapers, slot);
    }
    for (int r = 1; r < tapers.length; r++) {
      if (Arrays.equals(tapers[r], tapers[r - 1])) {
        tapers[r] = tapers[r - 1];
      }
    }
    scratch = ThreadLocal.withInitial(() -> layout.newRows(5));
  }

  /**
   * Shape [2][length]: the hum's cosine and sine, orthonormal and free of offset and slope. They
   * are zero when the rate is too low to hold the hum. Not a copy: do not change it.
   */
  double[][] humShapes() {
    return humShapes;
  }

  /** Changes the rows in place, and writes each slot's hum from {@code hums[first]} on. */
  void apply(double[][] rows, Hum[] hums, int first) {
    double[][] sums = scratch.get();
    for (int s = 0; s < 4; s++) {
      Arrays.fill(sums[s], 0);
    }
    for (int r = 0, mirror = rows.length - 1; r <= mirror; r++, mirror--) {
      addPair(rows[r], r < mirror ? rows[mirror] : sums[4], r, sums);
    }
    for (int slot = 0; slot < Math.min(layout.slots(), hums.length - first); slot++) {
      hums[first + slot] = fit(sums, slot * layout.columns());
    }
    for (int r = 0; r < rows.length; r++) {
      subtractAndTaper(rows[r], sums[0], sums[1], rowTimes.time[r], tapers[r]);
    }
  }

  private void addPair(double[] row, double[] mirror, int r, double[][] sums) {
    double[] plain = sums[0];
    double[] byTime = sums[1];
    double[] byCos = sums[2];
    double[] bySin = sums[3];
    double time = rowTimes.time[r];
    double cos = rowTimes.cos[r];
    double sin = rowTimes.sin[r];
    for (int i = 0; i < row.length; i++) {
      double even = row[i] + mirror[i];
      double odd = row[i] - mirror[i];
      plain[i] += even;
      byTime[i] += time * odd;
      byCos[i] += cos * even;
      bySin[i] += sin * odd;
    }
  }

  /** Replaces a slot's first two sums by its line's height in the middle row, and its slope. */
  private Hum fit(double[][] sums, int firstLane) {
    double[] plain = sums[0];
    double[] byTime = sums[1];
    double[] byCos = sums[2];
    double[] bySin = sums[3];
    double[] time = columnTimes.time;
    double[] cos = columnTimes.cos;
    double[] sin = columnTimes.sin;
    double total = 0;
    double moment = 0;
    double cosine = 0;
    double sine = 0;
    for (int c = 0; c < time.length; c++) {
      int lane = firstLane + c;
      total += plain[lane];
      moment += byTime[lane] + time[c] * plain[lane];
      cosine += cos[c] * byCos[lane] - sin[c] * bySin[lane];
      sine += sin[c] * byCos[lane] + cos[c] * bySin[lane];
    }
    double offset = total / layout.length();
    double slope = moment / timeSquares;
    for (int c = 0; c < time.length; c++) {
      plain[firstLane + c] = offset + slope * time[c];
      byTime[firstLane + c] = slope;
    }
    return new Hum(
        (cosine - cosineMean * total) * cosineScale, (sine - sineSlope * moment) * sineScale);
  }

  private static void subtractAndTaper(
      double[] row, double[] heights, double[] slopes, double time, double[] taper) {
    for (int i = 0; i < row.length; i++) {
      row[i] = (row[i] - heights[i] - time * slopes[i]) * taper[i];
    }
  }

  private static double[][] orthogonalHum(Times all, double cosineMean, double sineSlope) {
    double[][] hum = new double[2][all.time.length];
    Arrays.setAll(hum[0], i -> all.cos[i] - cosineMean);
    Arrays.setAll(hum[1], i -> all.sin[i] - sineSlope * all.time[i]);
    return hum;
  }
}
