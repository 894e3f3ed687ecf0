package org.affectstream.core.recipe.fghanet;

import java.util.Arrays;
import java.util.List;
import org.affectstream.core.base.InputException;
import org.affectstream.core.signal.Site;

/** The arrays that the branches read, each of shape [windows][sites][samples]. */
final class Views {
  /** A kilovolt: far past any signal, and its squares' sums still fit a float. */
  private static final double MOST_MICROVOLTS = 1e9;

  private Views() {}

  /**
   * From measurements, each of which holds one site after another. Recordings of different rates
   * may round a window to different lengths; all are cut to the shortest.
   */
  static float[][][] of(double[][] measurements, int sites) {
    int samples = Arrays.stream(measurements).mapToInt(row -> row.length).min().orElse(0) / sites;
    if (samples <= BandPasses.TAPS) {
      throw new InputException(
          "fghanet needs windows of over "
              + BandPasses.TAPS
              + " samples at 200 Hz, got "
              + samples
              + ": give a longer --window");
    }
    float[][][] windows = new float[measurements.length][sites][samples];
    for (int n = 0; n < windows.length; n++) {
      int stride = measurements[n].length / sites;
      for (int site = 0; site < sites; site++) {
        for (int t = 0; t < samples; t++) {
          double value = measurements[n][site * stride + t];
          windows[n][site][t] =
              (float) Math.max(-MOST_MICROVOLTS, Math.min(MOST_MICROVOLTS, value));
        }
      }
    }
    return windows;
  }

  /** Shape [sites]: the place of each site's mirror. */
  static int[] mirrorOrder(List<Site> sites) {
    return sites.stream().mapToInt(site -> sites.indexOf(site.mirror())).toArray();
  }

  /** Left and right swapped. The samples are shared. */
  static float[][][] mirrored(float[][][] windows, int[] mirrorOrder) {
    return Arrays.stream(windows)
        .map(window -> Arrays.stream(mirrorOrder).mapToObj(i -> window[i]).toArray(float[][]::new))
        .toArray(float[][][]::new);
  }

  /** One hemisphere, with zeros at all other sites. The samples are shared. */
  static float[][][] oneSide(float[][][] windows, List<Site> sites, Site.Side side) {
    float[] silence = new float[windows[0][0].length];
    float[][][] view = new float[windows.length][sites.size()][];
    for (int n = 0; n < view.length; n++) {
      for (int site = 0; site < sites.size(); site++) {
        view[n][site] = sites.get(site).side() == side ? windows[n][site] : silence;
      }
    }
    return view;
  }
}
