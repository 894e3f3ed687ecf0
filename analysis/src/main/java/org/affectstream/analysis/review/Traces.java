package org.affectstream.analysis.review;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.jspecify.annotations.Nullable;

/**
 * Some channels' signal over a range, as its extremes in each of at most 1,200 steps.
 *
 * @param from seconds into the session of the first step
 * @param step in seconds
 * @param low shape [channels][steps], µV after a high-pass at 0.5 Hz; null in a gap
 * @param high likewise
 */
public record Traces(
    double from, double step, List<List<@Nullable Double>> low, List<List<@Nullable Double>> high) {
  private static final int MOST_STEPS = 1200;

  /** Decoding more would keep a zoom waiting. A row of the archive holds every channel. */
  private static final long MOST_VALUES = 2_500_000;

  private static final double HIGH_PASS_HZ = 0.5;

  /** Beyond a volt the trace is off the page anyway, and its digits would only add size. */
  private static final double LARGEST_MICROVOLTS = 999_999;

  /** The longest range whose samples are read. */
  public static double longestSeconds(Layout layout) {
    return MOST_VALUES / layout.rate() / layout.channels().size();
  }

  static Traces of(Range range, int firstChannel, int channels) {
    Layout layout = range.session().info().layout();
    long width = -Math.floorDiv(-range.length(), MOST_STEPS);
    int steps = (int) -Math.floorDiv(-range.length(), width);
    double easing = Math.min(1, 2 * Math.PI * HIGH_PASS_HZ / layout.rate());
    List<Lane> lanes = IntStream.range(0, channels).mapToObj(c -> new Lane(steps, easing)).toList();
    try (RangeReader reader = new RangeReader(range, Feedback.NONE)) {
      for (SampleBlock block = reader.next(); block != null; block = reader.next()) {
        long start = block.firstSample() - range.firstSample();
        for (int c = 0; c < channels; c++) {
          Channel channel = layout.channels().get(firstChannel + c);
          for (int i = 0; i < block.length(); i++) {
            double microvolts = channel.microvolts(block.stored(firstChannel + c, i));
            lanes.get(c).add((int) ((start + i) / width), microvolts);
          }
        }
      }
    }
    return new Traces(
        range.from(),
        width / layout.rate(),
        lanes.stream().map(lane -> listed(lane.low)).toList(),
        lanes.stream().map(lane -> listed(lane.high)).toList());
  }

  boolean hasSignal() {
    return low.stream().flatMap(List::stream).anyMatch(value -> value != null);
  }

  private static List<@Nullable Double> listed(double[] microvolts) {
    List<@Nullable Double> values = new ArrayList<>();
    for (double value : microvolts) {
      double kept = Math.max(-LARGEST_MICROVOLTS, Math.min(LARGEST_MICROVOLTS, value));
      values.add(Double.isFinite(value) ? Math.rint(10 * kept) / 10 : null);
    }
    return values;
  }

  /** Electrodes have offsets far larger than the signal, so a running mean is taken off. */
  private static final class Lane {
    final double[] low;
    final double[] high;
    private final double easing;
    private double mean;
    private long count;

    Lane(int steps, double easing) {
      low = new double[steps];
      high = new double[steps];
      Arrays.fill(low, Double.POSITIVE_INFINITY);
      Arrays.fill(high, Double.NEGATIVE_INFINITY);
      this.easing = easing;
    }

    void add(int step, double microvolts) {
      if (Double.isFinite(microvolts)) {
        mean += (microvolts - mean) * Math.max(easing, 1.0 / ++count);
        low[step] = Math.min(low[step], microvolts - mean);
        high[step] = Math.max(high[step], microvolts - mean);
      }
    }
  }
}
