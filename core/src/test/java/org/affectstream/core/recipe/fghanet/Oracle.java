package org.affectstream.core.recipe.fghanet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * The network's training loss as the paper words it: layer by layer, in doubles, with no tricks.
 */
final class Oracle {
  private Oracle() {}

  /** Shape [F2][F1][outputs]. */
  static double[][][] filtered(Filters filters, float[][] window) {
    int taps = filters.temporal()[0].length;
    int samples = window[0].length;
    double[][][] y =
        new double[filters.temporal().length][filters.spatial().length][samples - taps + 1];
    for (int f = 0; f < filters.spatial().length; f++) {
      double[] u = new double[samples];
      for (int site = 0; site < window.length; site++) {
        for (int t = 0; t < samples; t++) {
          u[t] += filters.spatial()[f][site] * window[site][t];
        }
      }
      for (int k = 0; k < y.length; k++) {
        for (int t = 0; t < y[k][f].length; t++) {
          for (int a = 0; a < taps; a++) {
            y[k][f][t] += filters.temporal()[k][a] * u[t + a];
          }
        }
      }
    }
    return y;
  }

  /** Shape [windows][features], under the batch's own statistics. */
  static double[][] energies(Branch branch, float[][][] batch) {
    List<double[][][]> y = Arrays.stream(batch).map(x -> filtered(branch.filters(), x)).toList();
    int components = branch.filters().spatial().length;
    double[][] energies = new double[batch.length][branch.filters().features()];
    for (int band = 0; band < branch.gain().length; band++) {
      int k = band;
      double[] all =
          y.stream()
              .flatMap(own -> Arrays.stream(own[k]))
              .flatMapToDouble(Arrays::stream)
              .toArray();
      double mean = mean(all, v -> v);
      double deviation = Math.sqrt(mean(all, v -> (v - mean) * (v - mean)) + 1e-5);
      for (int n = 0; n < batch.length; n++) {
        for (int f = 0; f < components; f++) {
          energies[n][k * components + f] =
              mean(
                  y.get(n)[k][f],
                  v -> Math.pow(branch.gain()[k] * (v - mean) / deviation + branch.shift()[k], 2));
        }
      }
    }
    return energies;
  }

  /** {@code views} holds what each branch reads. */
  static double loss(
      Network network, List<float[][][]> views, double[][] targets, double[] weights) {
    Body body = network.body();
    double[][] z = energies(body.first(), views.get(0));
    if (body.mirrored()) {
      double[][] q = energies(body.branches().get(1), views.get(1));
      for (int n = 0; n < z.length; n++) {
        for (int i = 0; i < z[n].length; i++) {
          z[n][i] = q[n][i] - body.w()[i] * z[n][i];
        }
      }
    }
    double loss = 0;
    for (int n = 0; n < z.length; n++) {
      double[] scores = network.head().bias().clone();
      for (int c = 0; c < scores.length; c++) {
        for (int i = 0; i < z[n].length; i++) {
          scores[c] += network.head().weights()[c][i] * z[n][i];
        }
      }
      double total = Arrays.stream(scores).map(Math::exp).sum();
      for (int c = 0; c < scores.length; c++) {
        loss -= weights[n] * targets[n][c] * Math.log(Math.exp(scores[c]) / total);
      }
    }
    return loss / Arrays.stream(weights).sum();
  }

  static double mean(double[] values, DoubleUnaryOperator of) {
    double sum = 0;
    for (double value : values) {
      sum += of.applyAsDouble(value);
    }
    return sum / values.length;
  }

  /** Every value is within that share of the largest expected one. */
  static void assertClose(String what, double[] actual, double[] expected, double share) {
    assertThat(actual).as(what).hasSameSizeAs(expected);
    double largest = Arrays.stream(expected).map(Math::abs).max().orElse(0);
    for (int i = 0; i < expected.length; i++) {
      assertThat(actual[i]).as("%s [%d]", what, i).isCloseTo(expected[i], within(share * largest));
    }
  }

  static void assertClose(String what, double[][] actual, double[][] expected, double share) {
    assertThat(actual.length).as(what).isEqualTo(expected.length);
    for (int row = 0; row < expected.length; row++) {
      assertClose(what + " row " + row, actual[row], expected[row], share);
    }
  }
}
