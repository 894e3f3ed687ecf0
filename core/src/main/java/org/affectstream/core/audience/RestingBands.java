package org.affectstream.core.audience;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.Quality;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.SitePair;

/**
 * One person's band power at rest, against which their other windows are measured. Each channel is
 * compared with its own rest, so an electrode that drops out does not shift the mean of the others.
 */
public final class RestingBands {
  /** A channel or pair with fewer usable windows at rest has no baseline. */
  public static final int FEWEST_WINDOWS = 5;

  private static final int ALPHA = Band.CLASSIC.indexOf(Band.ALPHA);
  private static final List<String> FRONTAL_REGIONS = List.of("Fp", "AF", "F");
  private static final double DECIBELS_PER_NAT = 10 / Math.log(10);

  /** Shape [frontal pairs]: the channels. */
  private final int[] left;

  private final int[] right;

  /** Shape [frontal pairs]: the mean of ln(left / right) in alpha; NaN without a baseline. */
  private final double[] asymmetry;

  /** Shape [bands][channels]: the mean of ln(power); NaN without a baseline. */
  private final double[][] logPower;

  public RestingBands(Layout layout, List<BandEnergies> rest) {
    List<SitePair> pairs = frontalPairs(layout.sites());
    left = layout.channelsOf(pairs.stream().map(SitePair::left).toList());
    right = layout.channelsOf(pairs.stream().map(SitePair::right).toList());
    asymmetry = new double[pairs.size()];
    Arrays.setAll(
        asymmetry, p -> atRest(rest.stream().mapToDouble(window -> ratio(window, p)).toArray()));
    logPower = new double[Band.CLASSIC.size()][layout.channels().size()];
    for (int b = 0; b < logPower.length; b++) {
      int band = b;
      Arrays.setAll(
          logPower[band],
          c -> atRest(rest.stream().mapToDouble(window -> log(window, band, c)).toArray()));
    }
  }

  public static List<SitePair> frontalPairs(List<Site> sites) {
    return SitePair.among(sites).stream()
        .filter(pair -> FRONTAL_REGIONS.contains(pair.left().region()))
        .toList();
  }

  /**
   * Whether most channels have more power at 30-45 Hz than a brain gives: noise, or a tense jaw.
   */
  public static boolean isDrowned(List<Quality> quality) {
    return 2 * quality.stream().filter(Quality.MUSCLE::equals).count() > quality.size();
  }

  /** Whether every channel of a window is usable, and the window is not drowned in noise. */
  public static boolean isSound(List<Quality> quality) {
    return quality.stream().allMatch(Quality::usable) && !isDrowned(quality);
  }

  public boolean hasAsymmetry() {
    return Arrays.stream(asymmetry).anyMatch(Double::isFinite);
  }

  public boolean hasPower() {
    return Arrays.stream(logPower[ALPHA]).anyMatch(Double::isFinite);
  }

  /** The change from rest of ln(left / right) in alpha, over the usable frontal pairs; or NaN. */
  public double asymmetry(BandEnergies window) {
    return isDrowned(window.quality())
        ? Double.NaN
        : IntStream.range(0, left.length)
            .mapToDouble(p -> ratio(window, p) - asymmetry[p])
            .filter(Double::isFinite)
            .average()
            .orElse(Double.NaN);
  }

  /** Shape [bands]: the change from rest in dB, over the usable channels; or NaN. */
  public double[] power(BandEnergies window) {
    boolean drowned = isDrowned(window.quality());
    double[] changes = new double[logPower.length];
    for (int b = 0; b < changes.length; b++) {
      double sum = 0;
      int count = 0;
      for (int c = 0; c < logPower[b].length && !drowned; c++) {
        double change = log(window, b, c) - logPower[b][c];
        if (Double.isFinite(change)) {
          sum += change;
          count++;
        }
      }
      changes[b] = count == 0 ? Double.NaN : DECIBELS_PER_NAT * sum / count;
    }
    return changes;
  }

  private double ratio(BandEnergies window, int pair) {
    return log(window, ALPHA, left[pair]) - log(window, ALPHA, right[pair]);
  }

  private static double log(BandEnergies window, int band, int channel) {
    return window.quality().get(channel).usable()
        ? Math.log(Math.max(BandEnergies.LEAST_POWER, window.power()[band][channel]))
        : Double.NaN;
  }

  private static double atRest(double[] values) {
    double[] known = Arrays.stream(values).filter(Double::isFinite).toArray();
    return known.length < FEWEST_WINDOWS
        ? Double.NaN
        : Arrays.stream(known).average().orElseThrow();
  }
}
