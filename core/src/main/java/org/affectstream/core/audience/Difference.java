package org.affectstream.core.audience;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * One scene minus another, within each of the people who count in both.
 *
 * @param estimate its interval is corrected for all the comparisons of this measure
 * @param p of a paired t test, likewise corrected; under 0.05 just when the interval excludes 0
 */
public record Difference(
    Measure measure, String scene, String minus, Estimate estimate, double p, int comparisons) {

  /**
   * Each scene minus each earlier one, where at least two people have both.
   *
   * @param values from scene, in order, to person to that person's mean
   */
  public static List<Difference> among(Measure measure, Map<String, Map<String, Double>> values) {
    List<Map.Entry<String, Map<String, Double>>> scenes = List.copyOf(values.entrySet());
    List<Paired> pairs = new ArrayList<>();
    for (int later = 0; later < scenes.size(); later++) {
      for (int earlier = 0; earlier < later; earlier++) {
        double[] changes = changes(scenes.get(later).getValue(), scenes.get(earlier).getValue());
        if (changes.length >= 2) {
          pairs.add(new Paired(scenes.get(later).getKey(), scenes.get(earlier).getKey(), changes));
        }
      }
    }
    return pairs.stream().map(pair -> pair.tested(measure, pairs.size())).toList();
  }

  private static double[] changes(Map<String, Double> scene, Map<String, Double> other) {
    return other.entrySet().stream()
        .filter(person -> scene.containsKey(person.getKey()))
        .mapToDouble(person -> scene.getOrDefault(person.getKey(), 0.0) - person.getValue())
        .toArray();
  }

  private record Paired(String scene, String minus, double[] changes) {
    Difference tested(Measure measure, int comparisons) {
      double p = Math.min(1, comparisons * Estimate.p(changes));
      return new Difference(
          measure, scene, minus, Estimate.of(changes, comparisons), p, comparisons);
    }
  }
}
