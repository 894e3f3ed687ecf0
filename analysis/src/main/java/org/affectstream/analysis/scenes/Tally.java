package org.affectstream.analysis.scenes;

import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** One person's values of one measure in one scene, over all the times that they saw it. */
final class Tally {
  /** A person counts in a scene if at least this share of its windows gave a value. */
  static final double LEAST_COVERAGE = 0.5;

  private final boolean keepsCurve;
  private final Map<String, Long> faults = new TreeMap<>();
  private double sum;
  private long usable;
  private long possible;

  /** Shape [seconds from the scene's start]. */
  private float[] sums = {};

  private float[] counts = {};

  Tally(boolean keepsCurve) {
    this.keepsCurve = keepsCurve;
  }

  /** So many more windows would fit in the scene, had nothing been lost. */
  void expect(long windows) {
    possible += windows;
  }

  /**
   * @param value NaN if the window gave none
   * @param fault why not, in that case
   */
  void add(int second, double value, String fault) {
    if (Double.isNaN(value)) {
      faults.merge(fault, 1L, Long::sum);
      return;
    }
    sum += value;
    usable++;
    if (keepsCurve) {
      grow(second + 1);
      sums[second] += (float) value;
      counts[second]++;
    }
  }

  /** Adds another of the same person's showings. */
  Tally absorb(Tally other) {
    sum += other.sum;
    usable += other.usable;
    possible += other.possible;
    other.faults.forEach((fault, count) -> faults.merge(fault, count, Long::sum));
    grow(other.sums.length);
    for (int second = 0; second < other.sums.length; second++) {
      sums[second] += other.sums[second];
      counts[second] += other.counts[second];
    }
    return this;
  }

  /**
   * @param completeness the share of the scene that the person's sessions lasted for
   */
  double coverage(double completeness) {
    return usable == 0 ? 0 : completeness * usable / Math.max(usable, possible);
  }

  double mean() {
    return sum / usable;
  }

  boolean keepsCurve() {
    return keepsCurve;
  }

  /** NaN in a second without a value. */
  float[] curve() {
    float[] means = new float[sums.length];
    for (int second = 0; second < means.length; second++) {
      means[second] = sums[second] / counts[second];
    }
    return means;
  }

  /** The coverage in words, with the commonest cause of its shortfall. */
  String shortfall(double completeness) {
    if (possible == 0 && completeness >= LEAST_COVERAGE) {
      return "the scene is shorter than one window";
    }
    Map<String, Long> causes = new TreeMap<>(faults);
    causes.put(
        "no signal or no result",
        possible - usable - faults.values().stream().mapToLong(Long::longValue).sum());
    String cause =
        completeness < LEAST_COVERAGE
            ? "the session ended"
            : Collections.max(causes.entrySet(), Map.Entry.comparingByValue()).getKey();
    return (int) (100 * coverage(completeness)) + " % of the windows were usable (" + cause + ")";
  }

  private void grow(int seconds) {
    if (seconds > sums.length) {
      sums = Arrays.copyOf(sums, Math.max(seconds, sums.length * 3 / 2));
      counts = Arrays.copyOf(counts, sums.length);
    }
  }
}
