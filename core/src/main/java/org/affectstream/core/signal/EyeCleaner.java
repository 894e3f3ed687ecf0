package org.affectstream.core.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.affectstream.core.base.InputException;
import org.affectstream.core.math.FastIca;
import org.affectstream.core.math.Matrices;
import org.jspecify.annotations.Nullable;

/**
 * Takes blinks and eye movements out of windows, by independent components found in the person's
 * baseline. The same baseline gives the same bits. Safe to share between threads.
 */
public final class EyeCleaner implements UnaryOperator<Window> {
  /*
   * With few electrodes an eye component also carries the brain's own frontal signal, and taking
   * all of it out would take frontal alpha with it. So only its part below 6 Hz, where nearly all
   * of a blink's power lies, is subtracted. Its offset and slope stay; every recipe removes those.
   */

  private static final int LEAST_SITES = 3;
  private static final int MOST_UNMIXED = 20;
  private static final int MOST_REMOVED = 3;
  private static final double UNMIXING_RATE = 100;
  private static final double LEAST_KURTOSIS = 2;
  private static final double LEAST_SLOW_SHARE = 0.5;
  private static final List<Site> TEMPLES = Site.listOf("F7", "F8", "F9", "F10");
  private static final Resampler FOR_UNMIXING = Resampler.bandPass(Band.of(1, 40));
  private static final Band SLOW = Band.of(0, 6);
  private static final Resampler SLOW_PART = Resampler.bandPass(SLOW);

  /** Shape [channels] each. */
  private record Eye(double[] filter, double[] pattern) {}

  private final List<Eye> eyes;

  private EyeCleaner(List<Eye> eyes) {
    this.eyes = eyes;
  }

  /** Refuses sites on which eyes cannot be told from brain. */
  public static void checkSites(List<Site> sites) {
    if (sites.size() < LEAST_SITES || sites.stream().noneMatch(EyeCleaner::nearEyes)) {
      throw new InputException(
          "--clean ica needs at least "
              + LEAST_SITES
              + " sites, one of them near the eyes (Fp, AF, F7 or F8); the sites are "
              + Site.join(sites));
    }
  }

  /** A baseline without blinks gives a cleaner that changes nothing. */
  public static EyeCleaner fit(Baseline baseline) {
    if (baseline.stretches().isEmpty()) {
      return new EyeCleaner(List.of());
    }
    List<Trace> traces = baseline.stretches().get(0).traces();
    Integer[] channels = new Integer[traces.size()];
    Arrays.setAll(channels, c -> c);
    Arrays.sort(channels, Comparator.comparing(c -> !nearEyes(traces.get(c).channel().site())));
    int[] frontFirst = Arrays.stream(channels).mapToInt(c -> c).toArray();
    return new EyeCleaner(
        FastIca.of(joined(baseline, frontFirst), MOST_UNMIXED).stream()
            .filter(found -> isEye(found, traces.get(frontFirst[Matrices.peak(found.pattern())])))
            .limit(MOST_REMOVED)
            .map(
                found ->
                    new Eye(
                        inChannelOrder(found.filter(), frontFirst),
                        inChannelOrder(found.pattern(), frontFirst)))
            .toList());
  }

  /** How many components it takes out. */
  public int removed() {
    return eyes.size();
  }

  /** The window has the baseline's channels, in the same order. */
  @Override
  public Window apply(Window window) {
    if (eyes.isEmpty()) {
      return window;
    }
    double[][] signal = new double[window.channelCount()][];
    Arrays.setAll(signal, c -> window.microvolts(c).clone());
    double[][] courses =
        eyes.stream().map(eye -> Matrices.mix(eye.filter(), signal)).toArray(double[][]::new);
    for (int e = 0; e < courses.length; e++) {
      double[] slow = SLOW_PART.resample(courses[e], window.rate(), window.length());
      for (int c = 0; c < signal.length; c++) {
        Matrices.addScaled(signal[c], -eyes.get(e).pattern()[c], slow);
      }
    }
    return window.withMicrovolts(signal);
  }

  /** Strongest near the eyes, in rare bursts, and mostly slow. */
  private static boolean isEye(FastIca.Component component, Trace strongest) {
    if (!nearEyes(strongest.channel().site()) || component.kurtosis() < LEAST_KURTOSIS) {
      return false;
    }
    double[] course = component.course();
    double[] slow = SLOW_PART.resample(course, UNMIXING_RATE, course.length);
    return Matrices.dot(slow, slow) > LEAST_SLOW_SHARE * course.length;
  }

  private static boolean nearEyes(@Nullable Site site) {
    return site != null
        && (site.region().equals("Fp") || site.region().equals("AF") || TEMPLES.contains(site));
  }

  /** Shape [channels][samples]: the stretches, filtered one by one, end to end. */
  private static double[][] joined(Baseline baseline, int[] channels) {
    List<double[][]> pieces = new ArrayList<>();
    for (Window stretch : baseline.stretches()) {
      int length = (int) Math.round(stretch.length() * UNMIXING_RATE / stretch.rate());
      pieces.add(FOR_UNMIXING.resample(stretch.select(channels), length));
    }
    double[][] joined = new double[channels.length][];
    Arrays.setAll(
        joined, c -> pieces.stream().flatMapToDouble(piece -> Arrays.stream(piece[c])).toArray());
    return joined;
  }

  private static double[] inChannelOrder(double[] values, int[] channels) {
    double[] ordered = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      ordered[channels[i]] = values[i];
    }
    return ordered;
  }
}
