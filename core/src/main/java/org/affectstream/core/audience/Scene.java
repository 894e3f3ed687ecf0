package org.affectstream.core.audience;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One stimulus or trial, over all who saw it.
 *
 * @param seconds of its longest showing
 * @param viewers how many saw it
 * @param coverage the viewers' mean share of its windows that could give a result
 * @param values from measure to person to that person's mean; a measure that nobody has is absent
 * @param curves from measure to person to the value in each second from the scene's start, or NaN
 * @param within null unless it was shown inside a longer scene
 * @param test null where synchrony could not be measured
 */
public record Scene(
    String name,
    double seconds,
    int viewers,
    double coverage,
    Map<Measure, Map<String, Double>> values,
    Map<Measure, Map<String, float[]>> curves,
    @Nullable Nesting within,
    @Nullable SynchronyTest test,
    List<LeftOut> leftOut) {

  /** It starts this many seconds into the outermost scene that holds it. */
  public record Nesting(String scene, double seconds) {}

  /**
   * @param p against circular shifts
   * @param correctedP the same, corrected for the number of scenes
   * @param seconds of the scene that were scored
   */
  public record SynchronyTest(Estimate estimate, double p, double correctedP, double seconds) {}

  /**
   * @param of the measures concerned, in words
   */
  public record LeftOut(String participant, String of, String why) {}

  public @Nullable Estimate estimate(Measure measure) {
    if (measure.equals(Measure.SYNCHRONY)) {
      return test == null ? null : test.estimate();
    }
    Map<String, Double> people = values.get(measure);
    return people == null
        ? null
        : Estimate.of(people.values().stream().mapToDouble(Double::doubleValue).toArray());
  }

  /** How many count in at least one measure. */
  public int people() {
    return (int)
        values.values().stream().flatMap(people -> people.keySet().stream()).distinct().count();
  }
}
