package org.affectstream.core.recipe.fghanet;

import java.util.Arrays;

/** A branch's forward and backward pass over one training batch, under that batch's statistics. */
final class BranchPass {
  private final Branch branch;
  private final Kernel kernel;
  private final Moments moments;
  private final int components;
  private final int lanes;

  /** Shape [F2]. */
  private final double[] mean;

  private final double[] variance;

  BranchPass(Branch branch, Kernel kernel, int[] batch) {
    this.branch = branch;
    this.kernel = kernel;
    moments = kernel.forward(branch.filters(), batch);
    components = branch.filters().spatial().length;
    lanes = batch.length * components;
    mean = bandAverages(moments.mean());
    variance = bandAverages(moments.meanSquare());
    Arrays.setAll(variance, k -> Math.max(0, variance[k] - mean[k] * mean[k]));
  }

  private double[] bandAverages(double[][] rows) {
    double[] averages = new double[branch.gain().length];
    for (double[] row : rows) {
      for (int k = 0; k < averages.length; k++) {
        double sum = 0;
        for (int i = k * components; i < (k + 1) * components; i++) {
          sum += row[i];
        }
        averages[k] += sum;
      }
    }
    Arrays.setAll(averages, k -> averages[k] / lanes);
    return averages;
  }

  /** Shape [batch][features]. */
  double[][] energies() {
    return branch.energies(moments, mean, variance);
  }

  /**
   * Moves the running statistics that share of the way to this batch's. As in PyTorch, the running
   * variance is the unbiased one.
   *
   * @param outputs the length of a temporal filter's output
   */
  void track(double share, int outputs) {
    double count = (double) lanes * outputs;
    for (int k = 0; k < mean.length; k++) {
      branch.mean()[k] += share * (mean[k] - branch.mean()[k]);
      branch.variance()[k] += share * (variance[k] * count / (count - 1) - branch.variance()[k]);
    }
  }

  /** The weights' gradient from that of the energies. It uses up the pass. */
  Branch backward(double[][] energyGradient) {
    int bands = mean.length;
    double[] byGain = new double[bands];
    double[] byShift = new double[bands];
    for (int k = 0; k < bands; k++) {
      backThroughNormalisation(k, energyGradient, byGain, byShift);
    }
    return new Branch(
        kernel.backward(moments), byGain, byShift, new double[bands], new double[bands]);
  }

  /** Replaces band k's moments by their gradient. */
  private void backThroughNormalisation(
      int k, double[][] energyGradient, double[] byGain, double[] byShift) {
    double deviation = Math.sqrt(variance[k] + Branch.EPSILON);
    double a = branch.gain()[k] / deviation;
    double b = branch.shift()[k] - a * mean[k];
    double byA = 0;
    double byB = 0;
    for (int n = 0; n < energyGradient.length; n++) {
      double[] g = energyGradient[n];
      double[] first = moments.mean()[n];
      double[] second = moments.meanSquare()[n];
      for (int i = k * components; i < (k + 1) * components; i++) {
        byA += 2 * g[i] * (a * second[i] + b * first[i]);
        byB += 2 * g[i] * (a * first[i] + b);
      }
    }
    byA -= mean[k] * byB;
    byGain[k] = byA / deviation;
    byShift[k] = byB;
    double viaVariance = -byA * a / (2 * deviation * deviation) / lanes;
    double viaMean = -a * byB / lanes - 2 * mean[k] * viaVariance;
    for (int n = 0; n < energyGradient.length; n++) {
      double[] g = energyGradient[n];
      double[] first = moments.mean()[n];
      double[] second = moments.meanSquare()[n];
      for (int i = k * components; i < (k + 1) * components; i++) {
        first[i] = 2 * a * b * g[i] + viaMean;
        second[i] = a * a * g[i] + viaVariance;
      }
    }
  }
}
