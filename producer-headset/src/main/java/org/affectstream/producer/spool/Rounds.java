package org.affectstream.producer.spool;

import java.time.Duration;

/**
 * Says when the shipper sends next. A request, and waking for it, costs the whole pipeline more
 * than an entry does, so entries go in rounds.
 *
 * <p>Under load, the features stage spaces its commits by 40 or 50 ms. Rounds that lie at least as
 * far apart are each committed at once, so results wait here instead of there, and little longer in
 * all.
 */
final class Rounds {
  private static final Duration WHEN_QUIET = Duration.ofMillis(20);
  private static final Duration WHEN_BUSY = Duration.ofMillis(40);
  private static final Duration LONGEST = Duration.ofMillis(80);
  private static final Duration SHORTEST_WHEN_FULL = Duration.ofMillis(55);

  /** Beside this many entries a round's own cost is small, and more would only add delay. */
  private static final int FULL = 330;

  /** In entries a second, which 25 headsets and 250 reach. */
  private static final int BUSY = 400;

  private static final int CROWDED = 1000;

  private static final long SECOND_NANOS = Duration.ofSeconds(1).toNanos();

  private Duration pause = WHEN_QUIET;
  private long launchedAt;
  private long countedFrom;
  private long counted;

  Rounds(long nowNanos) {
    launchedAt = nowNanos;
    countedFrom = nowNanos;
  }

  /** Notes that an entry was sent. */
  void launched(long nowNanos) {
    launchedAt = nowNanos;
    if (nowNanos - countedFrom >= SECOND_NANOS) {
      pause = pauseAt((double) counted * SECOND_NANOS / (nowNanos - countedFrom));
      countedFrom = nowNanos;
      counted = 0;
    }
    counted++;
  }

  /** By {@link System#nanoTime}. It is past when nothing has been sent for a while. */
  long nextAt() {
    return launchedAt + pause.toNanos();
  }

  private static Duration pauseAt(double entriesASecond) {
    if (entriesASecond <= CROWDED) {
      return entriesASecond > BUSY ? WHEN_BUSY : WHEN_QUIET;
    }
    long millisToFill = Math.round(1000 * FULL / entriesASecond);
    return Duration.ofMillis(
        Math.min(LONGEST.toMillis(), Math.max(SHORTEST_WHEN_FULL.toMillis(), millisToFill)));
  }
}
