package org.affectstream.core.recipe.fghanet;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.classifier.Examples;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;

/** Runs a trained network over an even sample of its training windows, for the {@link Findings}. */
final class Survey {
  private static final int WINDOWS_PER_CLASS = 250;
  private static final double LEAST_POWER = 1e-12;

  private final Network network;
  private final List<Site> sites;
  private final int classes;
  private final int components;
  private final float[][][] signal;
  private final int[] labels;

  /** Shape [windows][features]. */
  private final double[][] z;

  Survey(Network network, float[][][] all, Examples examples, List<Site> sites) {
    this.network = network;
    this.sites = sites;
    classes = examples.classCount();
    components = network.body().first().filters().spatial().length;
    int[] sample = IntStream.range(0, classes).flatMap(c -> sampleOf(c, examples)).toArray();
    signal = Arrays.stream(sample).mapToObj(n -> all[n]).toArray(float[][][]::new);
    labels = Arrays.stream(sample).map(n -> examples.labels()[n]).toArray();
    z = network.body().z(signal, Views.mirrorOrder(sites));
  }

  private static IntStream sampleOf(int label, Examples examples) {
    int[] own =
        IntStream.range(0, examples.size()).filter(n -> examples.labels()[n] == label).toArray();
    int count = Math.min(own.length, WINDOWS_PER_CLASS);
    return IntStream.range(0, count).map(i -> own[Kernel.start(i, count, own.length)]);
  }

  Findings findings(List<Band> bands) {
    return new Findings(
        network.parameterCount(),
        shares(bands.size()),
        decibels(bands),
        dispersity(Site.Side.LEFT),
        dispersity(Site.Side.RIGHT));
  }

  /** A sum's variance is the sum of its terms' covariances with it. */
  private double[][] shares(int bands) {
    double[] meanZ = Matrices.mean(List.of(z));
    double[] meanWeights = Matrices.mean(List.of(network.head().weights()));
    double[] parts = new double[meanZ.length];
    double total = 0;
    for (double[] classWeights : network.head().weights()) {
      double[] weights = classWeights.clone();
      Matrices.addScaled(weights, -1, meanWeights); // what all classes share decides nothing
      double meanScore = Matrices.dot(weights, meanZ);
      for (double[] row : z) {
        double score = Matrices.dot(weights, row) - meanScore;
        total += score * score;
        for (int i = 0; i < parts.length; i++) {
          parts[i] += weights[i] * (row[i] - meanZ[i]) * score;
        }
      }
    }
    double[] shares = Matrices.scaled(parts, total > 0 ? 1 / total : 0);
    return IntStream.range(0, bands)
        .mapToObj(k -> Arrays.copyOfRange(shares, k * components, (k + 1) * components))
        .toArray(double[][]::new);
  }

  /**
   * A filter also weighs sites whose noise it cancels, so its weights do not say where a difference
   * lies. How each site's power goes with the network's output does.
   */
  private double[][][] decibels(List<Band> bands) {
    double[][] levels = siteLevels(bands);
    double[][] output =
        Arrays.stream(z).map(network.head()::probabilities).toArray(double[][]::new);
    double[][][] decibels = new double[classes][bands.size()][];
    for (int c = 0; c < classes; c++) {
      double given = 0;
      for (double[] probabilities : output) {
        given += probabilities[c];
      }
      double[] difference = new double[levels[0].length];
      if (given > 0 && given < output.length) {
        for (int n = 0; n < output.length; n++) {
          double weight = output[n][c] / given - (1 - output[n][c]) / (output.length - given);
          Matrices.addScaled(difference, weight, levels[n]);
        }
      }
      Arrays.setAll(
          decibels[c],
          k -> Arrays.copyOfRange(difference, k * sites.size(), (k + 1) * sites.size()));
    }
    return decibels;
  }

  /** Shape [windows][bands times sites], in dB. */
  private double[][] siteLevels(List<Band> bands) {
    double[][] eachSite = new double[sites.size()][sites.size()];
    for (int site = 0; site < eachSite.length; site++) {
      eachSite[site][site] = 1;
    }
    Filters filters = new Filters(eachSite, BandPasses.taps(bands));
    Kernel kernel = new LagKernel(signal, false);
    double[][] levels =
        Batches.map(signal.length, batch -> kernel.forward(filters, batch).meanSquare());
    for (double[] row : levels) {
      Arrays.setAll(row, i -> 10 * StrictMath.log10(Math.max(LEAST_POWER, row[i])));
    }
    return levels;
  }

  /** Shape [classes]: the original branch's band energies from one side, deviation over mean. */
  private double[] dispersity(Site.Side side) {
    Body original = Body.of(network.body().first());
    double[][] energies = original.z(Views.oneSide(signal, sites, side), Views.mirrorOrder(sites));
    double[][] byClass = new double[classes][energies[0].length / components];
    for (int n = 0; n < energies.length; n++) {
      for (int i = 0; i < energies[n].length; i++) {
        byClass[labels[n]][i / components] += energies[n][i];
      }
    }
    return Arrays.stream(byClass).mapToDouble(Survey::deviationOverMean).toArray();
  }

  private static double deviationOverMean(double[] values) {
    double mean = 0;
    for (double value : values) {
      mean += value / values.length;
    }
    double variance = 0;
    for (double value : values) {
      variance += (value - mean) * (value - mean) / values.length;
    }
    return mean > 0 ? Math.sqrt(variance) / mean : 0;
  }
}
