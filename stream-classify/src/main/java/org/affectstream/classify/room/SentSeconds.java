package org.affectstream.classify.room;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Which of a room's seconds have been sent. They are kept as runs, and not as one high-water mark,
 * so that a spell on a wrong clock does not make all the right seconds after it late.
 *
 * @param runs from a run's first second to its last
 * @param latest the second that was sent last
 * @param late the windows left out since then
 * @param changed when, in milliseconds since 1970
 */
record SentSeconds(
    Reading.Key key, NavigableMap<Long, Long> runs, long latest, long late, long changed) {
  private static final int MOST_RUNS = 100;
  private static final int LONGEST_HOLE = 10;

  static SentSeconds none(Reading.Key key, long now) {
    return new SentSeconds(key, new TreeMap<>(), Long.MIN_VALUE, 0, now);
  }

  boolean holds(long second) {
    Map.Entry<Long, Long> run = runs.floorEntry(second);
    return run != null && second <= run.getValue();
  }

  /** Whether the second lies in a short hole between two runs. */
  boolean skipped(long second) {
    Map.Entry<Long, Long> before = runs.lowerEntry(second);
    Long after = runs.higherKey(second);
    return before != null && after != null && after - before.getValue() <= LONGEST_HOLE;
  }

  SentSeconds plusLate(int windows, long now) {
    return new SentSeconds(key, runs, latest, late + windows, now);
  }

  SentSeconds plus(long second, long now) {
    NavigableMap<Long, Long> more = new TreeMap<>(runs);
    Map.Entry<Long, Long> before = more.lowerEntry(second);
    Long after = more.remove(second + 1);
    more.put(
        before != null && before.getValue() == second - 1 ? before.getKey() : second,
        after == null ? second : after);
    if (more.size() > MOST_RUNS) {
      more.remove(
          second - more.firstKey() > more.lastKey() - second ? more.firstKey() : more.lastKey());
    }
    return new SentSeconds(key, more, second, 0, now);
  }
}
