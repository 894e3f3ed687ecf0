package org.affectstream.classify.room;

import java.util.HashMap;
import java.util.Map;

/**
 * Which second a room has reached: the median of its headsets' latest, so that no one headset can
 * move it. Between two middle values, the one nearer to this computer's clock decides.
 */
final class RoomClock {
  /**
   * A headset that was on this computer's clock is taken to run on through this much silence, so
   * that a dropout of the many does not hand the room to one whose clock is wrong.
   */
  private static final long RUNS_ON_MILLIS = 60_000;

  /** A window of the usual length arrives this long after its start. */
  private static final long USUAL_AGE_SECONDS = 2;

  private static final long ON_TIME_SECONDS = 3;

  /**
   * @param running milliseconds for which the stage has been at work, which a freeze does not add
   *     to
   * @param wall milliseconds since 1970
   */
  record Now(long running, long wall) {
    long secondsFrom(long second) {
      return Math.abs(wall / 1000 - USUAL_AGE_SECONDS - second);
    }
  }

  /**
   * A backlog comes in bursts, so a headset that is in one is remembered through this much silence.
   */
  private static final long BACKLOG_PAUSE_MILLIS = 15_000;

  /**
   * @param delayed whether its window took longer than the wait to get here from its producer
   */
  private record Heard(long second, long running, boolean onTime, boolean delayed) {
    /** It runs on only once its next window is half a second overdue. */
    long secondAt(Now now) {
      return second + (onTime ? Math.max(0, now.running() - running - 500) / 1000 : 0);
    }
  }

  private final long waitMillis;
  private final Map<String, Heard> headsets = new HashMap<>();

  RoomClock(long waitMillis) {
    this.waitMillis = waitMillis;
  }

  /**
   * @param sent when the signal left its producer, in milliseconds since 1970
   */
  void hear(Reading reading, long sent, Now now) {
    boolean onTime = now.secondsFrom(reading.second()) <= ON_TIME_SECONDS;
    headsets.put(
        reading.headset(),
        new Heard(reading.second(), now.running(), onTime, now.wall() - sent > waitMillis));
  }

  /** Whether half of the room is held up inside the pipeline. One of two is not enough. */
  boolean isInBacklog() {
    long delayed = headsets.values().stream().filter(Heard::delayed).count();
    return delayed > 0
        && (delayed == headsets.size() || (delayed > 1 && 2 * delayed >= headsets.size()));
  }

  /** Since 1970; the end of time once everyone has fallen silent. */
  long second(Now now) {
    headsets
        .values()
        .removeIf(
            h ->
                now.running() - h.running()
                    >= (h.onTime()
                        ? RUNS_ON_MILLIS
                        : Math.max(waitMillis, h.delayed() ? BACKLOG_PAUSE_MILLIS : 0)));
    long[] reached = headsets.values().stream().mapToLong(h -> h.secondAt(now)).sorted().toArray();
    if (reached.length == 0) {
      return Long.MAX_VALUE;
    }
    long lower = reached[(reached.length - 1) / 2];
    long upper = reached[reached.length / 2];
    return now.secondsFrom(upper) < now.secondsFrom(lower) ? upper : lower;
  }
}
