package org.affectstream.producer.clock;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.signal.SampleBlock;

/** Numbers the samples that are certain, and gathers them into blocks with fitted times. */
final class StampedBlocks {
  /** Within a block, times follow the stated rate, so a short one keeps them near the true ones. */
  private static final double BLOCK_MICROS = 62_500;

  private final ClockFit fit;
  private final List<double[]> samples = new ArrayList<>();
  private final List<SampleBlock> blocks = new ArrayList<>();
  private long next;
  private long earliest = Long.MIN_VALUE;

  StampedBlocks(double period) {
    fit = new ClockFit(1e6 / period);
  }

  /** The index of the next sample. */
  long next() {
    return next;
  }

  /** From one sample to the next, in microseconds. */
  double period() {
    return fit.period();
  }

  /** Tells of a trustworthy stamp. */
  void observe(long sample, double stamp) {
    fit.observe(sample, Math.round(stamp));
  }

  /** {@code values} has shape [channels]. */
  void add(double[] values) {
    samples.add(values);
    next++;
  }

  /** The samples from here on follow after that many lost ones, with stamps on a new line. */
  void breakOff(long lost) {
    gather();
    next += lost;
    fit.restart();
  }

  /** The blocks so far, with this many microseconds added to their times. */
  List<SampleBlock> take(long offset) {
    gather();
    List<SampleBlock> taken =
        blocks.stream()
            .map(block -> block.movedTo(block.firstSample(), block.time() + offset))
            .toList();
    blocks.clear();
    return taken;
  }

  private void gather() {
    int longest = (int) Math.max(1, BLOCK_MICROS / period());
    for (int from = 0; from < samples.size(); from += longest) {
      int length = Math.min(longest, samples.size() - from);
      int channels = samples.get(from).length;
      double[] values = new double[channels * length];
      for (int i = 0; i < length; i++) {
        double[] sample = samples.get(from + i);
        for (int c = 0; c < channels; c++) {
          values[c * length + i] = sample[c];
        }
      }
      long first = next - samples.size() + from;
      long time = Math.max(earliest, fit.timeOf(first));
      earliest = time + Math.round(length * period() / 2); // Times never go back when the fit does.
      blocks.add(SampleBlock.ofValues(first, time, length, values));
    }
    samples.clear();
  }
}
