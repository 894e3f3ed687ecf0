package org.affectstream.core.signal;

import java.util.Arrays;
import java.util.Objects;
import org.affectstream.core.base.InputException;

/**
 * Consecutive samples of all channels, as the source stores them. Arrays are flat and channel after
 * channel: channel c's i-th value is at {@code c * length + i}. They are not copied, so nobody may
 * change them afterwards.
 *
 * @param firstSample index in the session; a jump from the block before is a gap
 * @param time when the first sample was taken, in microseconds since 1970
 * @param length samples on each channel
 * @param counts shape [channels * length] for a source of integers, else empty
 * @param values shape [channels * length] for a source of floats, else empty
 * @param leadOff shape [channels]: which electrodes were off throughout; empty when none was
 */
public record SampleBlock(
    long firstSample, long time, int length, int[] counts, double[] values, boolean[] leadOff) {
  private static final int[] NO_COUNTS = {};
  private static final double[] NO_VALUES = {};
  private static final boolean[] ALL_ATTACHED = {};

  public SampleBlock {
    int stored = counts.length + values.length;
    if (firstSample < 0 || length < 0) {
      throw new InputException(
          "a block's first sample and length cannot be negative, got "
              + firstSample
              + " and "
              + length);
    }
    if (counts.length > 0 && values.length > 0) {
      throw new InputException("a block holds counts or values, not both");
    }
    if (length == 0 ? stored != 0 : stored == 0 || stored % length != 0) {
      throw new InputException(stored + " numbers do not make channels of " + length + " samples");
    }
  }

  public static SampleBlock ofCounts(long firstSample, long time, int length, int[] counts) {
    return new SampleBlock(firstSample, time, length, counts, NO_VALUES, ALL_ATTACHED);
  }

  public static SampleBlock ofValues(long firstSample, long time, int length, double[] values) {
    return new SampleBlock(firstSample, time, length, NO_COUNTS, values, ALL_ATTACHED);
  }

  /** The index just after the last sample. */
  public long endSample() {
    return firstSample + length;
  }

  public int channelCount() {
    return length == 0 ? 0 : (counts.length + values.length) / length;
  }

  public boolean hasCounts() {
    return counts.length > 0;
  }

  /** The stored value, before the channel's scale and offset. */
  public double stored(int channel, int sample) {
    int at = channel * length + sample;
    return hasCounts() ? counts[at] : values[at];
  }

  public boolean isLeadOff(int channel) {
    return channel < leadOff.length && leadOff[channel];
  }

  /** Whether this block goes on from that one without a gap, and can be joined to it. */
  public boolean continues(SampleBlock before) {
    return before.endSample() == firstSample
        && before.hasCounts() == hasCounts()
        && Arrays.equals(before.leadOff, leadOff);
  }

  public SampleBlock withLeadOff(boolean[] off) {
    return new SampleBlock(firstSample, time, length, counts, values, off);
  }

  /** The same samples at another index and time. */
  public SampleBlock movedTo(long newFirstSample, long newTime) {
    return new SampleBlock(newFirstSample, newTime, length, counts, values, leadOff);
  }

  /** The samples from {@code from} up to {@code to}, both counted from this block's start. */
  public SampleBlock slice(int from, int to, Layout layout) {
    Objects.checkFromToIndex(from, to, length);
    if (from == 0 && to == length) {
      return this;
    }
    int kept = to - from;
    int channels = channelCount();
    int[] keptCounts = hasCounts() ? new int[channels * kept] : NO_COUNTS;
    double[] keptValues = hasCounts() ? NO_VALUES : new double[channels * kept];
    for (int c = 0; c < channels; c++) {
      if (hasCounts()) {
        System.arraycopy(counts, c * length + from, keptCounts, c * kept, kept);
      } else {
        System.arraycopy(values, c * length + from, keptValues, c * kept, kept);
      }
    }
    return new SampleBlock(
        firstSample + from, time + layout.micros(from), kept, keptCounts, keptValues, leadOff);
  }
}
