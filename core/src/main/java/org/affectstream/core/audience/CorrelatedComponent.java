package org.affectstream.core.audience;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.affectstream.core.math.Eigen;
import org.affectstream.core.math.Matrices;

/**
 * Finds the one mix of channels whose signal is most alike from person to person: the first
 * component of correlated component analysis, as used by Poulsen et al. 2017
 * (doi:10.1038/srep43916).
 */
public final class CorrelatedComponent {
  /*
   * The weights solve B w = λ W w. W sums each person's own covariance, and B the cross-covariances
   * of every two people. B is the covariance of the people's sum, less W, so no pair is visited and
   * no person's signal is kept. Each stretch is first scaled to unit power, so that neither one loud
   * headset nor one blink decides the weights.
   */

  /** This share of W is replaced by a multiple of the identity, as channels may be nearly equal. */
  private static final double SHRINKAGE = 0.1;

  private final int channels;
  private final double[][] within;

  /** By stretch, of shape [channels][samples]: the sum over people. */
  private final Map<Integer, double[][]> sums = new TreeMap<>();

  private boolean anyShared;

  public CorrelatedComponent(int channels) {
    this.channels = channels;
    within = new double[channels][channels];
  }

  /**
   * Takes one person's signal during a stretch that others saw too.
   *
   * @param waveforms shape [channels][samples]
   */
  public void add(int stretch, double[][] waveforms) {
    double[][] centred = Arrays.stream(waveforms).map(Synchrony::centred).toArray(double[][]::new);
    double power = Arrays.stream(centred).mapToDouble(row -> Matrices.dot(row, row)).sum();
    if (power > 0) {
      anyShared |= sums.containsKey(stretch);
      double[][] sum =
          sums.computeIfAbsent(stretch, unused -> new double[channels][waveforms[0].length]);
      addScaled(sum, 1 / Math.sqrt(power), centred);
      addScaled(within, 1 / power, Matrices.gram(centred, 1));
    }
  }

  /** Shape [channels], of unit length; empty unless two people had signal in the same stretch. */
  public Optional<double[]> weights() {
    if (!anyShared) {
      return Optional.empty();
    }
    double[][] between = new double[channels][channels];
    sums.values().forEach(sum -> addScaled(between, 1, Matrices.gram(sum, 1)));
    addScaled(between, -1, within);
    double[][] shrunk = new double[channels][channels];
    addScaled(shrunk, 1 - SHRINKAGE, within);
    double trace = 0;
    for (int c = 0; c < channels; c++) {
      trace += within[c][c];
    }
    for (int c = 0; c < channels; c++) {
      shrunk[c][c] += SHRINKAGE * trace / channels;
    }
    double[] first = Eigen.generalised(between, shrunk).vectors()[0];
    return Optional.of(Matrices.scaled(first, 1 / Math.sqrt(Matrices.dot(first, first))));
  }

  private static void addScaled(double[][] sum, double factor, double[][] addend) {
    for (int row = 0; row < sum.length; row++) {
      Matrices.addScaled(sum[row], factor, addend[row]);
    }
  }
}
