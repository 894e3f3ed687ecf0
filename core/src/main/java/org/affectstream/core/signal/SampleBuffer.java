package org.affectstream.core.signal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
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

  /** Shape [channels][length]. New arrays would have to be zeroed, and be outside the cache. */
  private static final ThreadLocal<double[][]> REUSED =
      ThreadLocal.withInitial(() -> new double[0][]);

  private final Layout layout;
  private final Deque<Held> blocks = new ArrayDeque<>();
  private @Nullable Held spare;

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
      Held held = spare == null ? new Held() : spare;
      spare = null;
      held.fill(block);
      blocks.addLast(held);
    }
  }

  /** The index just after the newest sample; 0 while empty. */
  public long endSample() {
    return blocks.isEmpty() ? 0 : blocks.getLast().endSample();
  }

  /** Forgets the blocks that end at or before the sample, but never the newest. */
  public void dropBefore(long sample) {
    while (blocks.size() > 1 && blocks.getFirst().endSample() <= sample) {
      spare = blocks.removeFirst();
    }
  }

  /** Copies of the blocks that start at or after the sample. */
  public List<SampleBlock> blocksFrom(long sample) {
    return blocks.stream()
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

  private double[][] newArrays(int length) {
    double[][] arrays = new double[layout.channels().size()][];
    Arrays.setAll(arrays, unused -> new double[length]);
    return arrays;
  }

  private double[][] reusedArrays(int length) {
    double[][] arrays = REUSED.get();
    if (arrays.length != layout.channels().size() || arrays[0].length != length) {
      arrays = newArrays(length);
      REUSED.set(arrays);
    }
    return arrays;
  }

  private @Nullable Window window(
      long firstSample, int length, IntFunction<double[][]> arraysOfLength) {
    long end = firstSample + length;
    List<Held> parts = new ArrayList<>();
    long coveredFrom = end;
    for (Iterator<Held> newestFirst = blocks.descendingIterator();
        coveredFrom > firstSample && newestFirst.hasNext(); ) {
      Held block = newestFirst.next();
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
