package org.affectstream.core.recipe.fghanet;

import java.util.Arrays;

/**
 * One thread's share of a batch in {@link LagKernel}, whose design note has the algebra. After
 * {@link #forward}, the backward steps run in the order in which they stand here, and reuse the
 * forward pass's arrays for the gradients of what those held.
 */
final class LagShard {
  private final int components;
  private final int bands;
  private final int taps;
  private final int samples;
  private final int outputs;

  /** Shape [lanes][samples]: the spatial components. */
  private final float[][] byLane;

  /** Shape [samples][lanes]: the same, u. */
  private final float[][] series;

  /** Shape [taps][lanes]: the total of u, then the edge differences. */
  private final float[][] sums;

  /** Shape [products][lanes]: P. */
  private final float[][] products;

  /** Shape [F2][lanes]. */
  private final float[][] mean;

  private final float[][] meanSquare;

  // Made when first needed, since inference has no use for them.
  private float[][] seriesGradient = {};
  private float[][] productsByLane = {};
  private float[][] weightGradient = {};

  private float[][][] windows = {};
  private int lanes;

  LagShard(int capacity, Filters shape, int samples) {
    this.samples = samples;
    components = shape.spatial().length;
    bands = shape.temporal().length;
    taps = shape.temporal()[0].length;
    outputs = samples - taps + 1;
    int width = capacity * components;
    byLane = new float[width][samples];
    series = new float[samples][width];
    sums = new float[taps][width];
    products = new float[LagWeights.productCount(taps)][width];
    mean = new float[bands][width];
    meanSquare = new float[bands][width];
  }

  boolean holds(int windowCount, Filters shape) {
    return windowCount * components <= byLane.length
        && shape.spatial().length == components
        && shape.temporal().length == bands;
  }

  /** Writes these windows' moments into the batch's, from row {@code first} on. */
  void forward(LagWeights weights, float[][][] ownWindows, Moments batch, int first) {
    windows = ownWindows;
    lanes = windows.length * components;
    for (int n = 0; n < windows.length; n++) {
      float[][] own = Arrays.copyOfRange(byLane, n * components, (n + 1) * components);
      Rows.multiply(own, weights.spatial(), windows[n], windows[n].length, samples);
    }
    Rows.transpose(series, byLane, lanes, samples);
    fillSums();
    fillProducts();
    Rows.multiply(mean, weights.ofSums(), sums, taps, lanes);
    Rows.multiply(meanSquare, weights.ofProducts(), products, products.length, lanes);
    for (int n = 0; n < windows.length; n++) {
      double[] means = batch.mean()[first + n];
      double[] meanSquares = batch.meanSquare()[first + n];
      for (int k = 0; k < bands; k++) {
        for (int f = 0; f < components; f++) {
          means[k * components + f] = mean[k][n * components + f];
          meanSquares[k * components + f] = meanSquare[k][n * components + f];
        }
      }
    }
  }

  private void fillSums() {
    Rows.clear(sums);
    for (int t = 0; t < outputs; t++) {
      Rows.addScaled(sums[0], 1, series[t], lanes);
    }
    for (int a = 1; a < taps; a++) {
      Rows.addScaled(sums[a], 1, series[outputs + a - 1], lanes);
      Rows.addScaled(sums[a], -1, series[a - 1], lanes);
    }
  }

  private void fillProducts() {
    for (int d = 0; d < taps; d++) {
      Arrays.fill(products[d], 0);
      Rows.addProducts(products[d], series, 0, series, d, 1, outputs, lanes);
    }
    for (int a = 1; a < taps; a++) {
      int lost = a - 1;
      int gained = outputs + lost;
      for (int d = 0; a + d < taps; d++) {
        float[] edge = products[LagWeights.row(a, d, taps)];
        Rows.productDifference(
            edge, series[gained], series[gained + d], series[lost], series[lost + d], lanes);
      }
    }
  }

  /** Takes this shard's rows of the batch's gradient. */
  void receive(Moments gradient, int first) {
    for (int n = 0; n < windows.length; n++) {
      double[] means = gradient.mean()[first + n];
      double[] meanSquares = gradient.meanSquare()[first + n];
      for (int k = 0; k < bands; k++) {
        for (int f = 0; f < components; f++) {
          mean[k][n * components + f] = Rows.flushed(means[k * components + f]);
          meanSquare[k][n * components + f] = Rows.flushed(meanSquares[k * components + f]);
        }
      }
    }
  }

  /** Shape [F2][taps]. */
  double[][] temporalGradient(LagWeights weights) {
    if (productsByLane.length == 0) {
      productsByLane = new float[byLane.length][products.length];
      weightGradient = new float[bands][products.length];
    }
    Rows.transpose(productsByLane, products, products.length, lanes);
    Rows.multiply(weightGradient, meanSquare, productsByLane, lanes, products.length);
    double[][] gradient = new double[bands][];
    float[] sumGradient = new float[taps];
    for (int k = 0; k < bands; k++) {
      for (int a = 0; a < taps; a++) {
        sumGradient[a] = Rows.dot(mean[k], sums[a], lanes);
      }
      gradient[k] = weights.tapGradient(k, sumGradient, weightGradient[k]);
    }
    return gradient;
  }

  /** Shape [F1][sites]. */
  double[][] spatialGradient(LagWeights.Transposed weights) {
    if (seriesGradient.length == 0) {
      seriesGradient = new float[samples][byLane.length];
    }
    Rows.multiply(sums, weights.ofSums(), mean, bands, lanes);
    Rows.multiply(products, weights.ofProducts(), meanSquare, bands, lanes);
    Rows.clear(seriesGradient);
    backThroughTotals();
    backThroughEdges();
    Rows.transpose(byLane, seriesGradient, samples, lanes);
    return backThroughMixing();
  }

  private void backThroughTotals() {
    for (int t = 0; t < samples; t++) {
      float[] out = seriesGradient[t];
      if (t < outputs) {
        Rows.addScaled(out, 1, sums[0], lanes);
        Rows.addProducts(out, products, 0, series, t, 1, taps, lanes);
      }
      // The lags at which u[t] is the later factor.
      int least = Math.max(0, t - outputs + 1);
      int most = Math.min(taps - 1, t);
      Rows.addProducts(out, products, least, series, t - least, -1, most - least + 1, lanes);
    }
  }

  private void backThroughEdges() {
    for (int a = 1; a < taps; a++) {
      backThroughEdge(a, outputs + a - 1, 1);
      backThroughEdge(a, a - 1, -1);
    }
  }

  private void backThroughEdge(int a, int t, float sign) {
    Rows.addScaled(seriesGradient[t], sign, sums[a], lanes);
    for (int d = 0; a + d < taps; d++) {
      float[] edge = products[LagWeights.row(a, d, taps)];
      Rows.addProduct(seriesGradient[t], sign, edge, series[t + d], lanes);
      Rows.addProduct(seriesGradient[t + d], sign, edge, series[t], lanes);
    }
  }

  /** Sums over windows first, which vectorises, and over time last. */
  private double[][] backThroughMixing() {
    int sites = windows[0].length;
    double[][] gradient = new double[components][sites];
    float[][] channel = new float[windows.length][];
    float[] byTime = new float[samples];
    float[] ones = new float[samples];
    Arrays.fill(ones, 1);
    for (int site = 0; site < sites; site++) {
      for (int n = 0; n < windows.length; n++) {
        channel[n] = windows[n][site];
      }
      for (int f = 0; f < components; f++) {
        Arrays.fill(byTime, 0);
        Rows.addProducts(byTime, channel, 0, byLane, f, components, windows.length, samples);
        gradient[f][site] = Rows.dot(byTime, ones, samples);
      }
    }
    return gradient;
  }
}
