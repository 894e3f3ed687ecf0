package org.affectstream.core.recording.reading;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How a file's time stamps and counter usually advance, as seen at its start.
 *
 * @param period seconds from one sample to the next, jumps left out; NaN if the stamps do not tell
 * @param span the seconds over which that was measured
 * @param even whether each sample has a stamp of its own, rather than that of its arrival
 * @param burst the longest step that keeps recurring, in seconds; 0 for even stamps
 * @param counterStep 0 if there is no counter, or it is too irregular to trust
 * @param counterModulus where the counter wraps; 0 if it was not seen to
 */
public record Cadence(
    double period, double span, boolean even, double burst, long counterStep, long counterModulus) {
  /** How many samples a reader should give to {@link #of}, if it has them. */
  public static final int SAMPLES = 4096;

  /** Says nothing of gaps. */
  public static final Cadence NONE = new Cadence(Double.NaN, 0, false, 0, 0, 0);

  private static final double CATCHING_UP_SECONDS = 0.0003;

  private static final int[] USUAL_RATES = {
    100, 125, 128, 160, 200, 220, 250, 256, 300, 500, 512, 1000, 1024, 2000, 2048
  };

  /** Of stamps that are known to be computed from the rate, so that every jump in them is one. */
  public static Cadence computed(double rate) {
    return new Cadence(1 / rate, 0, true, 0, 0, 0);
  }

  public static Cadence of(double[] times, double[] counters) {
    double[] steps = steps(times);
    double period = Double.NaN;
    double span = 0;
    boolean even = false;
    double burst = 0;
    if (steps.length > 0) {
      double[] sorted = steps.clone();
      Arrays.sort(sorted);
      double median = sorted[sorted.length / 2];
      double[] near =
          Arrays.stream(steps).filter(step -> step > 0.4 * median && step < 1.6 * median).toArray();
      // Computed stamps have one step, or a few if they are rounded. Measured ones have many.
      long kinds =
          Arrays.stream(near).map(step -> Math.rint(100 * step / median)).distinct().count();
      even = near.length >= 0.98 * steps.length - 1 && kinds >= 1 && kinds <= 4;
      burst = even ? 0 : recurring(sorted);
      double[] usual =
          even ? near : withoutJumps(wholeBursts(steps, burst), Math.max(0.25, 3 * burst));
      span = Arrays.stream(usual).sum();
      period = span > 0 ? span / usual.length : Double.NaN;
    }
    long step = commonStep(steps(counters));
    return new Cadence(period, span, even, burst, step, step == 0 ? 0 : modulus(counters, step));
  }

  /** The measured rate, as the round figure that it is within the measurement's error of. */
  public double rate() {
    double measured = 1 / period;
    double tolerance = even ? Math.min(0.01, 0.001 + 0.001 / span) : 0.012;
    for (int usual : USUAL_RATES) {
      if (Math.abs(measured - usual) <= tolerance * usual) {
        return usual;
      }
    }
    double whole = Math.rint(measured);
    return Math.abs(measured - whole) <= (even ? 0.0002 : tolerance) * whole
        ? whole
        : Math.rint(measured * 1000) / 1000;
  }

  /** After how many samples the counter repeats; 0 if it was not seen to. */
  long turn() {
    return counterStep == 0 ? 0 : counterModulus / counterStep;
  }

  /** Whether the stamps show another rate, by more than their jitter and a crystal's error. */
  boolean contradicts(double rate) {
    return span > 1 && Math.abs(1 / period - rate) > (even ? 0.01 : 0.02 + 0.2 / span) * rate;
  }

  private static double[] steps(double[] values) {
    return IntStream.range(1, values.length)
        .mapToDouble(i -> values[i] - values[i - 1])
        .filter(Double::isFinite)
        .toArray();
  }

  /**
   * From the start of one burst to that of another. From the first stamp to the last there is one
   * burst of samples more than of time, which would make the rate too high and look like a loss.
   */
  private static double[] wholeBursts(double[] steps, double burst) {
    int[] pauses =
        IntStream.range(0, steps.length)
            .filter(i -> steps[i] > burst / 2 && steps[i] <= 3 * burst)
            .toArray();
    return pauses.length > 1 && 2 * (pauses[pauses.length - 1] - pauses[0]) > steps.length
        ? Arrays.copyOfRange(steps, pauses[0] + 1, pauses[pauses.length - 1] + 1)
        : steps;
  }

  /**
   * Without the longer steps and the catching up after them, and without the unfinished last burst.
   */
  private static double[] withoutJumps(double[] steps, double longest) {
    int end = steps.length;
    while (end > 0 && steps[end - 1] == 0) {
      end--;
    }
    DoubleStream.Builder kept = DoubleStream.builder();
    boolean jumped = false;
    for (int i = 0; i < end; i++) {
      jumped = Math.abs(steps[i]) > longest || (jumped && steps[i] < CATCHING_UP_SECONDS);
      if (!jumped) {
        kept.add(steps[i]);
      }
    }
    return kept.build().toArray();
  }

  private static long commonStep(double[] steps) {
    for (long step = 1; step <= 2; step++) {
      long wanted = step;
      if (steps.length > 0
          && Arrays.stream(steps).filter(seen -> seen == wanted).count()
              >= Math.max(1, 0.95 * steps.length - 2)) {
        return step;
      }
    }
    return 0;
  }

  private static long modulus(double[] counters, long step) {
    long top = (long) Arrays.stream(counters).filter(Double::isFinite).max().orElse(0);
    boolean wraps = Arrays.stream(steps(counters)).anyMatch(seen -> seen < 0);
    return wraps && top > 0 && top < 1 << 16 ? (top / step + 1) * step : 0;
  }

  /** Between bursts, a step is far above the median and yet no jump: such steps keep recurring. */
  private static double recurring(double[] sorted) {
    double[] forward = Arrays.stream(sorted).filter(step -> step > CATCHING_UP_SECONDS).toArray();
    return forward.length == 0 ? 0 : forward[Math.max(forward.length / 2, forward.length - 8)];
  }
}
