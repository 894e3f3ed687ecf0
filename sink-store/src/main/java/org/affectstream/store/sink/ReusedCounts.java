package org.affectstream.store.sink;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.signal.SampleBlock;

/**
 * Holds each file's samples in the arrays of the file before. New arrays would live just long
 * enough for the garbage collector to copy them all, which pauses the other stages in the process.
 */
final class ReusedCounts {
  private final List<int[]> arrays = new ArrayList<>();
  private int used;

  /** An equal block, valid until {@link #release}. */
  SampleBlock copyOf(SampleBlock block) {
    int[] counts = block.counts();
    if (used == arrays.size()) {
      arrays.add(new int[counts.length]);
    } else if (arrays.get(used).length != counts.length) {
      arrays.set(used, new int[counts.length]);
    }
    int[] copy = arrays.get(used++);
    System.arraycopy(counts, 0, copy, 0, counts.length);
    return new SampleBlock(
        block.firstSample(), block.time(), block.length(), copy, block.values(), block.leadOff());
  }

  /** Keeps at most twice as many arrays as were last needed. */
  void release() {
    arrays.subList(Math.min(2 * used, arrays.size()), arrays.size()).clear();
    used = 0;
  }
}
