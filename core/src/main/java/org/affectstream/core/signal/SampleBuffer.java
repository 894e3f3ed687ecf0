package org.affectstream.core.signal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds blocks, and gives any unbroken stretch of them as a window, however they were cut. */
public final class SampleBuffer {
  private final Layout layout;
  private final Deque<SampleBlock> blocks = new ArrayDeque<>();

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
      blocks.addLast(block);
    }
  }

  /** The index just after the newest sample; 0 while empty. */
  public long endSample() {
    return blocks.isEmpty() ? 0 : blocks.getLast().endSample();
  }

  /** Forgets the blocks that end at or before the sample, but never the newest. */
  public void dropBefore(long sample) {
    while (blocks.size() > 1 && blocks.getFirst().endSample() <= sample) {
      blocks.removeFirst();
    }
  }

  /** All channels over those samples, or null if any sample is not held. */
  public @Nullable Window window(long firstSample, int length) {
    long end = firstSample + length;
    List<SampleBlock> parts = new ArrayList<>();
    long coveredFrom = end;
    for (Iterator<SampleBlock> newestFirst = blocks.descendingIterator();
        coveredFrom > firstSample && newestFirst.hasNext(); ) {
      SampleBlock block = newestFirst.next();
      if (block.firstSample() >= end) {
        continue;
      }
      if (block.endSample() < coveredFrom) {
        return null;
      }
      parts.add(block);
      coveredFrom = block.firstSample();
    }
    if (coveredFrom > firstSample) {
      return null;
    }
    Trace[] traces = new Trace[layout.channels().size()];
    Arrays.setAll(traces, c -> trace(parts, c, firstSample, length));
    return new Window(firstSample, layout.rate(), List.of(traces));
  }

  private Trace trace(List<SampleBlock> parts, int c, long firstSample, int length) {
    Channel channel = layout.channels().get(c);
    double[] microvolts = new double[length];
    boolean leadOff = false;
    for (SampleBlock block : parts) {
      int shift = (int) (block.firstSample() - firstSample);
      int from = Math.max(0, shift);
      int to = Math.min(length, shift + block.length());
      int base = c * block.length() - shift;
      if (block.hasCounts()) {
        int[] counts = block.counts();
        for (int i = from; i < to; i++) {
          microvolts[i] = channel.microvolts(counts[base + i]);
        }
      } else {
        double[] values = block.values();
        for (int i = from; i < to; i++) {
          microvolts[i] = channel.microvolts(values[base + i]);
        }
      }
      leadOff |= block.isLeadOff(c);
    }
    return new Trace(channel, microvolts, layout.rate(), layout.mains(), leadOff);
  }
}
