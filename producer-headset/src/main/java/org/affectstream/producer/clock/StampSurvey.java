package org.affectstream.producer.clock;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** What a stream's first seconds say of its stamps. All times are microseconds. */
final class StampSurvey {
  /** Stamps further than this from their arrival are not on the clock that they should be on. */
  static final double PLAUSIBLE = 2e6;

  private static final double USUAL_LENGTH = 3e6;

  /** The stated rate is overruled only after this long a look. */
  private static final double CAREFUL_LENGTH = 8e6;

  private static final double SHORTEST_MEASURED = 1e6;

  /** Stamps that advance this many times faster or slower than stated are not sample times. */
  private static final double ABSURD_RATIO = 2.5;

  private static final int PARTS = 8;

  /** If the slope from end to end is this near the median one, no loss lies between the ends. */
  private static final double UNBROKEN = 0.008;

  private final List<Stamped> samples = new ArrayList<>();
  private final double statedPeriod;
  private double length = USUAL_LENGTH;

  StampSurvey(double statedRate) {
    statedPeriod = 1e6 / statedRate;
  }

  List<Stamped> samples() {
    return samples;
  }

  /** Returns true once enough has been seen. */
  boolean add(List<Stamped> more) {
    samples.addAll(more);
    if (!samples.isEmpty() && seen() >= length && contradictsStatedRate(measuredPeriod())) {
      length = CAREFUL_LENGTH;
    }
    return !samples.isEmpty() && seen() >= length;
  }

  /** The true time from one sample to the next; NaN if the stamps are of no use. */
  double period() {
    double measured = seen() < SHORTEST_MEASURED ? statedPeriod : measuredPeriod();
    if (!(measured > statedPeriod / ABSURD_RATIO && measured < statedPeriod * ABSURD_RATIO)) {
      return Double.NaN;
    }
    return contradictsStatedRate(measured) && seen() < CAREFUL_LENGTH ? statedPeriod : measured;
  }

  void stampByArrival() {
    samples.replaceAll(sample -> sample.at(sample.arrival()));
  }

  /** The promptest of the first half second's samples, leaving out stamps that jump back. */
  int firstPrompt(double period) {
    int count = (int) Math.min(samples.size(), Math.max(1, StampFloor.SEGMENT / period));
    return IntStream.range(0, count)
        .filter(i -> samples.get(i).stamp() >= samples.get(0).stamp() - StampFloor.LATEST)
        .boxed()
        .min(Comparator.comparingDouble(i -> lateness(i, period)))
        .orElse(0);
  }

  /** The shortest time from stamp to arrival, of the samples in step with the first ones. */
  double leastTransit(double period) {
    double floor = lateness(firstPrompt(period), period);
    return IntStream.range(0, samples.size())
        .filter(i -> Math.abs(lateness(i, period) - floor) < StampFloor.LATEST)
        .mapToDouble(i -> samples.get(i).arrival() - samples.get(i).stamp())
        .min()
        .orElse(0);
  }

  private boolean contradictsStatedRate(double period) {
    return !(period > 0) || RateCheck.contradicts(1 / period, 1 / statedPeriod);
  }

  private double seen() {
    double waited = samples.get(samples.size() - 1).arrival() - samples.get(0).arrival();
    return samples.size() < 2 * PARTS ? 0 : Math.max(waited, samples.size() * statedPeriod);
  }

  /**
   * Computed stamps give the period by their usual step. Others give it by the slope between the
   * promptest stamps of parts of the survey; the median slope is not swayed by a loss or a jump.
   */
  private double measuredPeriod() {
    double[] steps = new double[samples.size() - 1];
    Arrays.setAll(steps, i -> samples.get(i + 1).stamp() - samples.get(i).stamp());
    double usual = median(steps.clone());
    if (usual > 0
        && Arrays.stream(steps).filter(step -> !StampFloor.isWhole(step, usual)).count() < 2) {
      return Arrays.stream(steps)
          .filter(step -> Math.abs(step - usual) < usual / 100)
          .average()
          .orElse(usual);
    }
    double robust = medianSlope(medianSlope(statedPeriod));
    int third = samples.size() / 3;
    double precise =
        slope(
            promptest(0, third, robust), promptest(samples.size() - third, samples.size(), robust));
    return Math.abs(precise / robust - 1) < UNBROKEN ? precise : robust;
  }

  private double medianSlope(double guess) {
    int[] prompt = new int[PARTS];
    Arrays.setAll(
        prompt,
        part ->
            promptest(part * samples.size() / PARTS, (part + 1) * samples.size() / PARTS, guess));
    double[] slopes = new double[PARTS - 2];
    Arrays.setAll(slopes, k -> slope(prompt[k], prompt[k + 2]));
    return median(slopes);
  }

  private int promptest(int from, int to, double period) {
    return IntStream.range(from, to)
        .boxed()
        .min(Comparator.comparingDouble(i -> lateness(i, period)))
        .orElseThrow();
  }

  private double slope(int early, int late) {
    return (samples.get(late).stamp() - samples.get(early).stamp()) / (late - early);
  }

  private double lateness(int sample, double period) {
    return samples.get(sample).stamp() - sample * period;
  }

  private static double median(double[] values) {
    Arrays.sort(values);
    return (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
  }
}
