package org.affectstream.core.recipe;

import java.util.List;
import java.util.function.UnaryOperator;
import org.affectstream.core.math.Logarithm;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.signal.BandEnergies;

/** Logarithms of powers and of their ratios. */
final class LogPowers {
  private LogPowers() {}

  /** The natural logarithm of a power in µV², finite even for none. */
  static double of(double power) {
    return Logarithm.of(Math.max(BandEnergies.LEAST_POWER, power));
  }

  /**
   * Shape [bands * pairs]: ln(left / right), from powers of shape [bands * sites] whose sites are
   * in the order of {@link Hemispheres}.
   */
  static double[] ratios(double[] powers, int sites) {
    int pairs = sites / 2;
    double[] ratios = new double[powers.length / 2];
    for (int i = 0; i < ratios.length; i++) {
      int left = i / pairs * sites + i % pairs;
      ratios[i] = of(powers[left]) - of(powers[left + pairs]);
    }
    return ratios;
  }

  /** Calibration: a gain is a constant in the logarithm, so the baseline's mean is subtracted. */
  static UnaryOperator<double[]> relativeTo(List<double[]> baseline) {
    double[] mean = Matrices.mean(baseline);
    return measurement -> {
      double[] relative = measurement.clone();
      Matrices.addScaled(relative, -1, mean);
      return relative;
    };
  }
}
