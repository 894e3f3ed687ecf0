package org.affectstream.core.signal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.affectstream.core.math.Logarithm;

/** The size of each {@link Oddity} in one usable window. It needs no baseline. */
public final class Oddities {
  /*
   * Powers are means over a band's bins times the bins in a hertz, so they do not depend on the
   * rate or the window's length. "Most sites" is the median site, which one bad site cannot move.
   * Two sites' distance is the power of their difference over the sum of their powers: 0 for one
   * signal and 1 for unrelated ones. All bands end at 40 Hz, below either mains frequency.
   */
  private static final Band SLOW = Band.of(2, 13);
  private static final Band MIDDLE = Band.of(8, 40);
  private static final Band FAST = Band.of(25, 40);
  private static final Band SHARED = Band.of(4, 40);

  /** One bridge matters on a headset. On a cap, this share of the sites must be bridged. */
  private static final int SITES_PER_BRIDGED_SITE = 6;

  /** So few may all be neighbours, and alike by nature. */
  private static final int FEW_SITES = 3;

  private static final double LEAST_DISTANCE = 1e-12;
  private static final double MOST_DISTANCE = 0.99;
  private static final int COUNT = Oddity.values().length;

  private final Window window;
  private final double[] sizes = new double[COUNT];
  private int noisiest;
  private int quietest;
  private int closestFirst;
  private int closestSecond;

  private Oddities(Window window) {
    this.window = window;
    Arrays.fill(sizes, Double.NaN);
  }

  /** Of its recorded channels: one that was filled in is too like its neighbours. */
  public static Oddities of(Window whole) {
    BitSet filled = whole.filled();
    Window window =
        filled.isEmpty()
            ? whole
            : whole.select(
                IntStream.range(0, whole.channelCount()).filter(c -> !filled.get(c)).toArray());
    Oddities oddities = new Oddities(window);
    Spectrum[] spectra = window.spectra();
    oddities.measurePowers(spectra);
    if (spectra.length > 1) {
      oddities.measureDistances(spectra);
    }
    return oddities;
  }

  /**
   * Shape [oddities], for {@link Oddity#in}. NaN where the rate or the number of sites cannot tell.
   */
  public double[] sizes() {
    return sizes;
  }

  /** The fault and its likely cause, with the sites at which it is largest. */
  public String describe(Oddity oddity) {
    return oddity.inWords(
        switch (oddity) {
          case NOISY_SITE -> name(noisiest);
          case QUIET_SITE -> name(quietest);
          default -> name(closestFirst) + " and " + name(closestSecond);
        });
  }

  private void measurePowers(Spectrum[] spectra) {
    double[] slow = logDensities(spectra, SLOW);
    double[] middle = logDensities(spectra, MIDDLE);
    double[] fast = logDensities(spectra, FAST);
    double[] slopes = new double[spectra.length];
    for (int c = 0; c < spectra.length; c++) {
      slopes[c] = fast[c] - slow[c];
      noisiest = fast[c] > fast[noisiest] ? c : noisiest;
      quietest = middle[c] < middle[quietest] ? c : quietest;
    }
    double level = lowerMedian(middle);
    double fastLevel = lowerMedian(fast);
    set(Oddity.TOO_STRONG, level);
    set(Oddity.TOO_WEAK, -level);
    set(Oddity.FLAT_SPECTRUM, lowerMedian(slopes));
    set(Oddity.FAST_ACTIVITY, fastLevel);
    set(Oddity.NOISY_SITE, fast[noisiest] - fastLevel);
    set(Oddity.QUIET_SITE, level - middle[quietest]);
  }

  private void measureDistances(Spectrum[] spectra) {
    int sites = spectra.length;
    int from = spectra[0].binFrom(SHARED.lowHz());
    int to = spectra[0].binFrom(SHARED.highHz());
    double[] powers = new double[sites];
    Arrays.setAll(powers, c -> spectra[c].covariance(spectra[c], from, to));
    double[] toNearest = new double[sites];
    Arrays.fill(toNearest, Double.POSITIVE_INFINITY);
    double closest = Double.POSITIVE_INFINITY;
    double sum = 0;
    for (int a = 0; a < sites; a++) {
      for (int b = a + 1; b < sites; b++) {
        double both = powers[a] + powers[b] + BandEnergies.LEAST_POWER;
        double distance =
            Math.max(LEAST_DISTANCE, 1 - 2 * spectra[a].covariance(spectra[b], from, to) / both);
        toNearest[a] = Math.min(toNearest[a], distance);
        toNearest[b] = Math.min(toNearest[b], distance);
        sum += distance;
        if (distance < closest) {
          closest = distance;
          closestFirst = a;
          closestSecond = b;
        }
      }
    }
    Arrays.sort(toNearest);
    double usual = Math.min(MOST_DISTANCE, toNearest[(sites - 1) / 2]);
    set(Oddity.COPIED, -Logarithm.of(closest));
    set(Oddity.BRIDGED, -Logarithm.of(toNearest[Math.max(2, sites / SITES_PER_BRIDGED_SITE) - 1]));
    if (sites > FEW_SITES) {
      set(Oddity.ALL_ALIKE, -Logarithm.of(2 * sum / (sites * (sites - 1))));
    }
    set(Oddity.UNRELATED, Logarithm.of(usual / (1 - usual)));
  }

  /** Shape [channels]: the logarithm of µV² per Hz. NaN if the rate is too low for the band. */
  private static double[] logDensities(Spectrum[] spectra, Band band) {
    Spectrum any = spectra[0];
    double hertz = (any.binFrom(band.highHz()) - any.binFrom(band.lowHz())) * any.binHz();
    double[] densities = new double[spectra.length];
    for (int c = 0; c < spectra.length; c++) {
      double power = spectra[c].power(band.lowHz(), band.highHz()) + BandEnergies.LEAST_POWER;
      densities[c] = hertz > 0 ? Logarithm.of(power / hertz) : Double.NaN;
    }
    return densities;
  }

  private static double lowerMedian(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[(sorted.length - 1) / 2];
  }

  private void set(Oddity oddity, double size) {
    sizes[oddity.place()] = size;
  }

  private String name(int channel) {
    return window.traces().get(channel).channel().name();
  }
}
