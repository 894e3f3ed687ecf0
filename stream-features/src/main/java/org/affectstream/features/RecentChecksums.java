package org.affectstream.features;

import java.util.Arrays;
import org.affectstream.core.signal.SampleBlock;

/**
 * Tells a repeat from other values under the same indexes. It knows a session's first chunk and its
 * newest ones, and only while the session is in memory. Neither kind is taken, so this decides only
 * whether there is a dead letter.
 */
final class RecentChecksums {
  /** About a minute of the usual chunks. */
  private static final int MOST = 1024;

  /** Each holds a hash of a chunk's place in its high half, and of its values in the low half. */
  private long[] entries = new long[4];

  private int size;
  private int next;
  private long differingEnd = -1;

  void add(SampleBlock block) {
    if (next == entries.length) {
      if (size < MOST) {
        entries = Arrays.copyOf(entries, 2 * size);
      } else {
        next = 1;
      }
    }
    entries[next++] = entryOf(block);
    size = Math.max(size, next);
  }

  /** A chunk that is not known differs if it goes on from one that did, as after a wrap. */
  boolean differs(SampleBlock block) {
    long entry = entryOf(block);
    boolean differs = block.firstSample() == differingEnd;
    for (int i = 0; i < size; i++) {
      if (entries[i] >>> Integer.SIZE == entry >>> Integer.SIZE) {
        differs = entries[i] != entry;
      }
    }
    differingEnd = differs ? block.endSample() : -1;
    return differs;
  }

  /** Each count has an odd weight of its own, so that the products need not wait for each other. */
  private static int hashOf(int[] counts) {
    int hash = 0;
    for (int i = 0; i < counts.length; i++) {
      hash += counts[i] * (i * i * 0x9E3779B2 + 2 * i + 1);
    }
    return hash;
  }

  private static long entryOf(SampleBlock block) {
    long place =
        Long.hashCode((block.firstSample() * 1_000_003 + block.length()) * 0x9E3779B97F4A7C15L);
    int values = hashOf(block.counts()) ^ Arrays.hashCode(block.values());
    return (place << Integer.SIZE) | Integer.toUnsignedLong(values);
  }
}
