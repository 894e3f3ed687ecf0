package org.affectstream.store.sink;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.signal.SampleBlock;

/**
 * Holds each file's samples in the arrays of the file before. New arrays would live just long
 * enough for the garbage collector to copy them all, which pauses the other stages in the process.
 */
final class ReusedCounts {
  /** By length, since chunks differ with their headsets' layouts. */
  private final Map<Integer, Deque<int[]>> free = new HashMap<>();

  private final List<int[]> used = new ArrayList<>();

  /** An equal block, valid until {@link #release}. */
  SampleBlock copyOf(SampleBlock block) {
    int[] counts = block.counts();
    Deque<int[]> fitting = free.get(counts.length);
    int[] copy = fitting == null || fitting.isEmpty() ? new int[counts.length] : fitting.pop();
    System.arraycopy(counts, 0, copy, 0, counts.length);
    used.add(copy);
    return new SampleBlock(
        block.firstSample(), block.time(), block.length(), copy, block.values(), block.leadOff());
  }

  /** Keeps only the arrays that were last needed. */
  void release() {
    free.clear();
    used.forEach(
        array -> free.computeIfAbsent(array.length, any -> new ArrayDeque<>()).push(array));
    used.clear();
  }
}
