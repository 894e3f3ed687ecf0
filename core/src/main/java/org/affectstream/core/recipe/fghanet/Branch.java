package org.affectstream.core.recipe.fghanet;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.affectstream.core.signal.Band;

/**
 * One branch's weights: filters, then batch normalisation for each temporal filter, square, and
 * mean over time. Training changes the arrays in place.
 *
 * <p>Normalisation turns a filter's output y into {@code a y + b}, so the branch gives {@code a²
 * mean(y²) + 2ab mean(y) + b²}, and the batch's statistics are averages of those two moments.
 *
 * @param gain shape [F2], as are the others
 * @param mean the running mean, used outside training
 * @param variance the running variance
 */
record Branch(Filters filters, double[] gain, double[] shift, double[] mean, double[] variance) {
  /** PyTorch's default. */
  static final double EPSILON = 1e-5;

  /** Spatial weights are drawn as PyTorch draws a convolution's. */
  static Branch initial(int spatialFilters, int sites, List<Band> bands, Random random) {
    double[][] spatial = new double[spatialFilters][sites];
    for (double[] filter : spatial) {
      Arrays.setAll(filter, site -> (2 * random.nextDouble() - 1) / Math.sqrt(sites));
    }
    int count = bands.size();
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    Filters filters = new Filters(spatial, BandPasses.taps(bands));
    return new Branch(filters, ones, new double[count], new double[count], ones.clone());
  }

  Branch copy() {
    return new Branch(filters.copy(), gain.clone(), shift.clone(), mean.clone(), variance.clone());
  }

  /** Shape [windows][features], under the running statistics. */
  double[][] energies(Moments moments) {
    return energies(moments, mean, variance);
  }

  double[][] energies(Moments moments, double[] centre, double[] spread) {
    int components = filters.spatial().length;
    double[] a = new double[gain.length];
    double[] b = new double[gain.length];
    Arrays.setAll(a, k -> gain[k] / Math.sqrt(spread[k] + EPSILON));
    Arrays.setAll(b, k -> shift[k] - a[k] * centre[k]);
    double[][] energies = new double[moments.mean().length][filters.features()];
    for (int n = 0; n < energies.length; n++) {
      double[] first = moments.mean()[n];
      double[] second = moments.meanSquare()[n];
      for (int k = 0; k < gain.length; k++) {
        for (int i = k * components; i < (k + 1) * components; i++) {
          energies[n][i] = a[k] * (a[k] * second[i] + 2 * b[k] * first[i]) + b[k] * b[k];
        }
      }
    }
    return energies;
  }
}
