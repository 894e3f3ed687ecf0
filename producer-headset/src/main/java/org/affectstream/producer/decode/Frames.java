package org.affectstream.producer.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.affectstream.core.signal.SampleBlock;

/** Regroups frames, which are a sample each, into blocks, which are a channel after another. */
public final class Frames {
  private Frames() {}

  /**
   * A new block starts after each loss, and where an electrode comes off or on.
   *
   * @param nextSample the index that the first frame has if nothing was lost before it
   * @param timeOf from a sample's index to its time in microseconds
   */
  public static List<SampleBlock> toBlocks(
      List<Frame> frames, long nextSample, LongUnaryOperator timeOf) {
    List<SampleBlock> blocks = new ArrayList<>();
    long sample = nextSample;
    for (int from = 0; from < frames.size(); ) {
      Frame first = frames.get(from);
      int to = from + 1;
      while (to < frames.size()
          && frames.get(to).lostBefore() == 0
          && frames.get(to).leadOff() == first.leadOff()) {
        to++;
      }
      sample += first.lostBefore();
      blocks.add(block(frames.subList(from, to), sample, timeOf.applyAsLong(sample)));
      sample += to - from;
      from = to;
    }
    return blocks;
  }

  /** How many samples the frames stand for, the lost ones included. */
  public static long span(List<Frame> frames) {
    long span = frames.size();
    for (Frame frame : frames) {
      span += frame.lostBefore();
    }
    return span;
  }

  private static SampleBlock block(List<Frame> run, long firstSample, long time) {
    int channels = run.get(0).counts().length;
    int length = run.size();
    int[] counts = new int[channels * length];
    for (int i = 0; i < length; i++) {
      int[] sample = run.get(i).counts();
      for (int c = 0; c < channels; c++) {
        counts[c * length + i] = sample[c];
      }
    }
    SampleBlock block = SampleBlock.ofCounts(firstSample, time, length, counts);
    long leadOff = run.get(0).leadOff();
    if (leadOff == 0) {
      return block;
    }
    boolean[] off = new boolean[channels];
    for (int c = 0; c < channels; c++) {
      off[c] = (leadOff >>> c & 1) != 0;
    }
    return block.withLeadOff(off);
  }
}
