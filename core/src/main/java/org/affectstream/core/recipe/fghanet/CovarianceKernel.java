package org.affectstream.core.recipe.fghanet;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Computes the moments from band covariances found once: for frozen temporal filters. */
final class CovarianceKernel implements Kernel {
  /*
   * With the temporal filters fixed, a component's mean square is s' C s, where s is its spatial
   * filter and C holds the mean products of the filtered channels. For 8 sites that is 36
   * multiply-adds a feature, against more than 1,000 in LagKernel. C comes from LagKernel itself:
   * the mean square of the sum of two channels, less those of each, is twice their mean product.
   *
   * The table grows with the square of the site count, so it serves only where it saves work and
   * stays small. That choice rests on sizes alone, never on the memory that happens to be free, so
   * that every machine takes the same path and gets the same bits.
   */

  private static final long MOST_TABLE_BYTES = 128 << 20;

  /** Beyond this, a covariance has more entries than a component has lagged products. */
  private static final int MOST_SITES = 40;

  private static final int LANES_AT_ONCE = 672;

  private final int sites;
  private final int bands;
  private final int taps;

  /** Shape [pairs][2]: each site with itself, then each two different sites. */
  private final int[][] pairs;

  /** Shape [windows][pairs][F2]: C, doubled off the diagonal. */
  private final float[][][] covariances;

  /** Shape [windows][sites][F2]. */
  private final float[][][] means;

  private final Gathered batchMeans = new Gathered();
  private final Gathered batchCovariances = new Gathered();
  private double[][] spatial = {};

  /** The cheaper kernel for that many passes over the windows with frozen temporal filters. */
  static Kernel ifCheaper(float[][][] windows, Filters filters, int epochs) {
    long sites = windows[0].length;
    long pairs = sites * (sites + 1) / 2;
    long bytes = windows.length * (pairs + sites) * filters.temporal().length * Float.BYTES;
    // A pair costs one forward pass; a component costs a forward and a backward pass each epoch.
    boolean cheaper = pairs < 2L * epochs * filters.spatial().length && sites <= MOST_SITES;
    return cheaper && bytes <= MOST_TABLE_BYTES
        ? new CovarianceKernel(windows, filters.temporal())
        : new LagKernel(windows, false);
  }

  CovarianceKernel(float[][][] windows, double[][] temporal) {
    sites = windows[0].length;
    bands = temporal.length;
    taps = temporal[0].length;
    pairs = pairsOf(sites);
    covariances = new float[windows.length][pairs.length][bands];
    means = new float[windows.length][sites][bands];
    double[][] pairSums = new double[pairs.length][sites];
    for (int p = 0; p < pairs.length; p++) {
      pairSums[p][pairs[p][0]] = 1;
      pairSums[p][pairs[p][1]] = 1;
    }
    Kernel exact = new LagKernel(windows, false);
    int atOnce = Math.max(2, LANES_AT_ONCE / pairs.length);
    for (int[] batch : Batches.of(IntStream.range(0, windows.length).toArray(), atOnce)) {
      Moments moments = exact.forward(new Filters(pairSums, temporal), batch);
      for (int n = 0; n < batch.length; n++) {
        store(batch[n], moments.mean()[n], moments.meanSquare()[n]);
      }
    }
  }

  private static int[][] pairsOf(int sites) {
    List<int[]> pairs = new ArrayList<>();
    for (int apart = 0; apart < sites; apart++) {
      for (int i = 0; i + apart < sites; i++) {
        pairs.add(new int[] {i, i + apart});
      }
    }
    return pairs.toArray(int[][]::new);
  }

  private void store(int window, double[] mean, double[] meanSquare) {
    for (int k = 0; k < bands; k++) {
      int at = k * pairs.length;
      for (int p = 0; p < pairs.length; p++) {
        double value = meanSquare[at + p];
        if (p < sites) {
          means[window][p][k] = (float) mean[at + p];
        } else {
          value -= meanSquare[at + pairs[p][0]] + meanSquare[at + pairs[p][1]];
        }
        covariances[window][p][k] = (float) value;
      }
    }
  }

  @Override
  public Moments forward(Filters filters, int[] batch) {
    spatial = filters.spatial();
    float[][] ofSites = Rows.narrow(spatial);
    float[][] ofPairs = new float[spatial.length][pairs.length];
    for (int f = 0; f < spatial.length; f++) {
      for (int p = 0; p < pairs.length; p++) {
        ofPairs[f][p] = (float) (spatial[f][pairs[p][0]] * spatial[f][pairs[p][1]]);
      }
    }
    return new Moments(
        batchMeans.forward(means, batch, ofSites),
        batchCovariances.forward(covariances, batch, ofPairs));
  }

  @Override
  public Filters backward(Moments gradient) {
    double[][] bySite = batchMeans.backward(gradient.mean());
    double[][] byPair = batchCovariances.backward(gradient.meanSquare());
    for (int f = 0; f < spatial.length; f++) {
      for (int p = 0; p < pairs.length; p++) {
        bySite[f][pairs[p][0]] += byPair[f][p] * spatial[f][pairs[p][1]];
        bySite[f][pairs[p][1]] += byPair[f][p] * spatial[f][pairs[p][0]];
      }
    }
    return new Filters(bySite, new double[bands][taps]);
  }

  /** A batch's entries of one table, side by side: a lane is one band of one window. */
  private final class Gathered {
    /** Shape [the table's rows][lanes]. */
    private float[][] rows = {{}};

    /** Shape [F1][lanes]: the result, and later its gradient. */
    private float[][] mixed = {};

    /** Shape [batch][features]: the rows' sums under weights of shape [F1][rows]. */
    double[][] forward(float[][][] table, int[] batch, float[][] weights) {
      int lanes = batch.length * bands;
      if (rows[0].length < lanes || mixed.length != weights.length) {
        rows = new float[table[0].length][lanes];
        mixed = new float[weights.length][lanes];
      }
      for (int n = 0; n < batch.length; n++) {
        for (int r = 0; r < rows.length; r++) {
          System.arraycopy(table[batch[n]][r], 0, rows[r], n * bands, bands);
        }
      }
      Rows.multiply(mixed, weights, rows, rows.length, lanes);
      double[][] result = new double[batch.length][bands * mixed.length];
      for (int n = 0; n < batch.length; n++) {
        for (int f = 0; f < mixed.length; f++) {
          for (int k = 0; k < bands; k++) {
            result[n][k * mixed.length + f] = mixed[f][n * bands + k];
          }
        }
      }
      return result;
    }

    /** Shape [F1][rows]: the weights' gradient. */
    double[][] backward(double[][] gradient) {
      double[][] result = new double[mixed.length][rows.length];
      for (int f = 0; f < mixed.length; f++) {
        for (int n = 0; n < gradient.length; n++) {
          for (int k = 0; k < bands; k++) {
            mixed[f][n * bands + k] = Rows.flushed(gradient[n][k * mixed.length + f]);
          }
        }
        for (int r = 0; r < rows.length; r++) {
          result[f][r] = Rows.dot(mixed[f], rows[r], gradient.length * bands);
        }
      }
      return result;
    }
  }
}
