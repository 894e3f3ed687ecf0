package org.affectstream.core.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Holds blocks, and gives any unbroken stretch of them as a window, however they were cut. */
public final class SampleBuffer {
  /**
   * A copy of a block, in arrays that are used again once it is dropped. Live, a block is needed
   * for seconds: long enough for the garbage collector to copy every one, in pauses.
   */
  private static final class Held {
    long firstSample;
    long time;
    int length;
    int[] counts = {};
    double[] values = {};
    boolean[] leadOff = {};

    void fill(SampleBlock block) {
      firstSample = block.firstSample();
      time = block.time();
      length = block.length();
      if (counts.length != block.counts().length || values.length != block.values().length) {
        counts = new int[block.counts().length];
        values = new double[block.values().length];
      }
      System.arraycopy(block.counts(), 0, counts, 0, counts.length);
      System.arraycopy(block.values(), 0, values, 0, values.length);
      if (!Arrays.equals(leadOff, block.leadOff())) {
        leadOff = block.leadOff();
      }
    }

    long endSample() {
      return firstSample + length;
    }
  }

  /** Arrays by their length. New ones would have to be zeroed, and be outside the cache. */
  private static final ThreadLocal<Map<Integer, List<double[]>>> REUSED =
      ThreadLocal.withInitial(HashMap::new);

  /** Senders choose the rates, so the arrays that are kept must not grow with them. */
  private static final int MOST_LENGTHS = 8;

  private static final int MOST_SPARE = 2;

  private final Layout layout;

  /** A ring, whose entries stay in place: moving references is work for the garbage collector. */
  private final List<Held> ring = new ArrayList<>();

  private int oldest;
  private int count;

  public SampleBuffer(Layout layout) {
    this.layout = layout;
  }

  /** Adds a block that starts at or after {@link #endSample}. */
  public void add(SampleBlock block) {
    if (block.firstSample() < endSample()) {
      throw new IllegalArgumentException(
          "SampleBuffer: a block at "
              + block.firstSample()
              + " overlaps the one ending at "
              + endSample());
    }
    if (block.length() > 0) {
      if (count == ring.size()) {
        Collections.rotate(ring, -oldest);
        oldest = 0;
        ring.add(new Held());
      }
      held(count++).fill(block);
    }
  }

  /** The index just after the newest sample; 0 while empty. */
  public long endSample() {
    return count == 0 ? 0 : held(count - 1).endSample();
  }

  /** Forgets the blocks that end at or before the sample, but never the newest. */
  public void dropBefore(long sample) {
    for (; count > 1 && held(0).endSample() <= sample; count--) {
      oldest = (oldest + 1) % ring.size();
    }
    if (ring.size() > count + MOST_SPARE) {
      Collections.rotate(ring, -oldest);
      oldest = 0;
      ring.subList(count + 1, ring.size()).clear();
    }
  }

  /** Copies of the blocks that start at or after the sample. */
  public List<SampleBlock> blocksFrom(long sample) {
    return IntStream.range(0, count)
        .mapToObj(this::held)
        .filter(held -> held.firstSample >= sample)
        .map(
            held ->
                new SampleBlock(
                    held.firstSample,
                    held.time,
                    held.length,
                    held.counts.clone(),
                    held.values.clone(),
                    held.leadOff))
        .toList();
  }

  /** All channels over those samples, or null if any sample is not held. */
  public @Nullable Window window(long firstSample, int length) {
    return window(firstSample, length, this::newArrays);
  }

  /** Like {@link #window}, but valid only until this thread next calls this, on any buffer. */
  public @Nullable Window passingWindow(long firstSample, int length) {
    return window(firstSample, length, this::reusedArrays);
  }

  /** Counted from the oldest. */
  private Held held(int index) {
    return ring.get((oldest + index) % ring.size());
  }

  private double[][] newArrays(int length) {
    double[][] arrays = new double[layout.channels().size()][];
    Arrays.setAll(arrays, unused -> new double[length]);
    return arrays;
  }

  private double[][] reusedArrays(int length) {
    Map<Integer, List<double[]>> byLength = REUSED.get();
    if (byLength.size() >= MOST_LENGTHS && !byLength.containsKey(length)) {
      byLength.clear();
    }
    List<double[]> kept = byLength.computeIfAbsent(length, unused -> new ArrayList<>());
    double[][] arrays = new double[layout.channels().size()][];
    for (int c = 0; c < arrays.length; c++) {
      if (c == kept.size()) {
        kept.add(new double[length]);
      }
      arrays[c] = kept.get(c);
    }
    return arrays;
  }

  private @Nullable Window window(
      long firstSample, int length, IntFunction<double[][]> arraysOfLength) {
    long end = firstSample + length;
    List<Held> parts = new ArrayList<>();
    long coveredFrom = end;
    for (int index = count - 1; index >= 0 && coveredFrom > firstSample; index--) {
      Held block = held(index);
      if (block.firstSample >= end) {
        continue;
      }
      if (block.endSample() < coveredFrom) {
        return null;
      }
      parts.add(block);
      coveredFrom = block.firstSample;
    }
    if (coveredFrom > firstSample) {
      return null;
    }
    double[][] microvolts = arraysOfLength.apply(length);
    boolean[] leadOff = new boolean[microvolts.length];
    boolean counts = true;
    // A block at a time: live, they have left the processor's cache, and are best read in order.
    for (Held block : parts) {
      counts &= block.counts.length > 0;
      for (int c = 0; c < microvolts.length; c++) {
        scale(block, c, (int) (block.firstSample - firstSample), microvolts[c]);
        leadOff[c] |= c < block.leadOff.length && block.leadOff[c];
      }
    }
    Trace[] traces = new Trace[microvolts.length];
    for (int c = 0; c < traces.length; c++) {
      traces[c] =
          new Trace(
              layout.channels().get(c),
              microvolts[c],
              layout.rate(),
              layout.mains(),
              leadOff[c],
              counts);
    }
    return new Window(firstSample, layout.rate(), List.of(traces));
  }

  /** Writes one channel of a block that starts {@code shift} samples into the window. */
  private void scale(Held block, int c, int shift, double[] microvolts) {
    Channel channel = layout.channels().get(c);
    int from = Math.max(0, shift);
    int to = Math.min(microvolts.length, shift + block.length);
    int base = c * block.length - shift;
    if (block.counts.length > 0) {
      int[] counts = block.counts;
      for (int i = from; i < to; i++) {
        microvolts[i] = channel.microvolts(counts[base + i]);
      }
    } else {
      double[] values = block.values;
      for (int i = from; i < to; i++) {
        microvolts[i] = channel.microvolts(values[base + i]);
      }
    }
  }
}
