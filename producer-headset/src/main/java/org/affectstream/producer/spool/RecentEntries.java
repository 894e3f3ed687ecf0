package org.affectstream.producer.spool;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** A spool's newest entries. While the broker keeps up, none has to be read back from the disk. */
final class RecentEntries {
  private static final long MOST_BYTES = 4 << 20;

  private record Kept(long start, Spool.Entry entry) {}

  private final Deque<Kept> kept = new ArrayDeque<>();

  /**
   * @param start where the spool ended before this entry
   */
  void add(long start, Spool.Entry entry) {
    kept.addLast(new Kept(start, entry));
    while (!kept.isEmpty() && entry.end() - kept.getFirst().start() > MOST_BYTES) {
      kept.removeFirst();
    }
  }

  /** Hands over the entry at that position, if it is kept, and forgets those before it. */
  Spool.@Nullable Entry take(long position) {
    while (!kept.isEmpty() && kept.getFirst().start() <= position) {
      Kept oldest = kept.removeFirst();
      if (oldest.start() == position) {
        return oldest.entry();
      }
    }
    return null;
  }
}
