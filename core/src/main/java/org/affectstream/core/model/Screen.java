package org.affectstream.core.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.affectstream.core.signal.Oddities;
import org.affectstream.core.signal.Oddity;
import org.affectstream.core.signal.Window;

/**
 * Turns away windows that are unlike the training data, where a classifier would only guess.
 *
 * @param limits the largest size of each oddity that passes; one without a limit is not looked for
 */
public record Screen(Map<Oddity, Double> limits) {
  private static final double POOLED_QUANTILE = 0.995;
  private static final double PERSON_QUANTILE = 0.99;

  /** One person's bad electrode may stretch a limit by no more than this many margins. */
  private static final double MARGINS_BEYOND_THE_USUAL_PERSON = 2.5;

  /** A baseline with a larger share of odd windows would spoil the calibration. */
  private static final double ODD_SHARE_OF_A_BASELINE = 0.25;

  public Screen {
    Map<Oddity, Double> ordered = new EnumMap<>(Oddity.class);
    ordered.putAll(limits);
    limits = Collections.unmodifiableMap(ordered);
  }

  /**
   * @param people shape [participants][their training windows][oddities]
   */
  public static Screen fit(List<double[][]> people) {
    Map<Oddity, Double> limits = new EnumMap<>(Oddity.class);
    for (Oddity oddity : Oddity.values()) {
      List<double[]> sizes =
          people.stream().map(own -> column(own, oddity)).filter(own -> own.length > 0).toList();
      if (!sizes.isEmpty()) {
        double[] pooled = sizes.stream().flatMapToDouble(Arrays::stream).toArray();
        double[] highs =
            sizes.stream().mapToDouble(own -> quantile(own, PERSON_QUANTILE)).toArray();
        double limit =
            Math.min(
                quantile(pooled, POOLED_QUANTILE) + oddity.margin(),
                quantile(highs, 0.5) + MARGINS_BEYOND_THE_USUAL_PERSON * oddity.margin());
        limits.put(oddity, Math.max(limit, oddity.leastLimit()));
      }
    }
    return new Screen(limits);
  }

  /** Whether a window with these {@link Oddities#sizes} is like the training data. */
  public boolean passes(double[] sizes) {
    return firstOddity(sizes).isEmpty();
  }

  /** Whether a baseline of such windows, of shape [windows][oddities], is fit to calibrate by. */
  public boolean passesAsBaseline(List<double[]> sizes) {
    long odd = sizes.stream().filter(window -> !passes(window)).count();
    return odd <= ODD_SHARE_OF_A_BASELINE * sizes.size();
  }

  /** Why the window is turned away, if it is. */
  public Optional<String> objection(Window window) {
    Oddities oddities = Oddities.of(window);
    return firstOddity(oddities.sizes()).map(oddities::describe);
  }

  /** Why a baseline of these windows is turned away, if it is. */
  public Optional<String> objectionToBaseline(List<Window> windows) {
    return passesAsBaseline(windows.stream().map(window -> Oddities.of(window).sizes()).toList())
        ? Optional.empty()
        : windows.stream().flatMap(window -> objection(window).stream()).findFirst();
  }

  private Optional<Oddity> firstOddity(double[] sizes) {
    for (Map.Entry<Oddity, Double> limit : limits.entrySet()) {
      if (limit.getKey().in(sizes) > limit.getValue()) {
        return Optional.of(limit.getKey());
      }
    }
    return Optional.empty();
  }

  private static double[] column(double[][] windows, Oddity oddity) {
    return Arrays.stream(windows).mapToDouble(oddity::in).filter(Double::isFinite).toArray();
  }

  /** The nearest rank. It sorts the values in place. */
  private static double quantile(double[] values, double share) {
    Arrays.sort(values);
    return values[(int) Math.round(share * (values.length - 1))];
  }
}
