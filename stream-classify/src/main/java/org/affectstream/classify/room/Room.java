package org.affectstream.classify.room;

import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.affectstream.classify.room.RoomClock.Now;
import org.affectstream.schemas.avro.RoomEvent;

/** One room's open seconds, and the rule for when each is sent. */
final class Room {
  /*
   * A second falls due when the room's clock reaches it, and is sent a fixed wait later. Kafka's own
   * windows would not do: they close on the highest time seen, so one fast clock would close everyone's,
   * and they never close while a room is silent.
   */

  /** A second that the room has not reached after this long came from a wrong clock. */
  static final long LONGEST_AHEAD_MILLIS = 30_000;

  /** After an outage the partitions catch up at different paces, which is no headset's fault. */
  private static final long BACKLOG_PATIENCE_MILLIS = 60_000;

  private static final long NOT_DUE = Long.MAX_VALUE;

  private static final class Second {
    /** By their numbers in the store. */
    final Map<Long, Reading> readings = new HashMap<>();

    final long opened;
    long due = NOT_DUE;

    Second(long opened) {
      this.opened = opened;
    }
  }

  private final RoomStore store;
  private final long waitMillis;
  private final RoomClock clock;
  private final NavigableMap<Long, Second> open = new TreeMap<>();
  private SentSeconds sent;

  /** Until this running time, seconds wait longer because of a backlog. */
  private long patientUntil;

  Room(SentSeconds sent, RoomStore store, long waitMillis) {
    this.sent = sent;
    this.store = store;
    this.waitMillis = waitMillis;
    clock = new RoomClock(waitMillis);
  }

  boolean isWaiting() {
    return !open.isEmpty();
  }

  /** In milliseconds since 1970. */
  long changed() {
    return sent.changed();
  }

  void add(Reading reading, long sentMillis, Now now) {
    clock.hear(reading, sentMillis, now);
    if (isLate(reading.second(), now)) {
      keep(sent.plusLate(1, now.wall()));
    } else {
      hold(store.add(reading), reading, now);
    }
  }

  /** Takes back a stored reading. After a restart, its second waits anew. */
  void restore(long number, Reading reading, Now now) {
    clock.hear(reading, 0, now);
    hold(number, reading, now);
  }

  private void hold(long number, Reading reading, Now now) {
    open.computeIfAbsent(reading.second(), unused -> new Second(now.running()))
        .readings
        .put(number, reading);
  }

  /** Sends, in order, the seconds that have waited long enough. */
  void advance(Now now, Consumer<RoomEvent> send) {
    long reached = clock.second(now);
    if (clock.isInBacklog()) {
      patientUntil = now.running() + waitMillis;
    }
    long extra = now.running() < patientUntil ? BACKLOG_PATIENCE_MILLIS : 0;
    long ready = Long.MIN_VALUE;
    for (Iterator<Map.Entry<Long, Second>> each = open.entrySet().iterator(); each.hasNext(); ) {
      Map.Entry<Long, Second> entry = each.next();
      Second second = entry.getValue();
      if (second.due == NOT_DUE && entry.getKey() <= reached) {
        second.due = now.running();
      }
      if (second.due == NOT_DUE && now.running() - second.opened > LONGEST_AHEAD_MILLIS + extra) {
        second.readings.keySet().forEach(store::remove);
        keep(sent.plusLate(second.readings.size(), now.wall()));
        each.remove();
      } else if (second.due != NOT_DUE && now.running() - second.due >= waitMillis + extra) {
        ready = entry.getKey();
      }
    }
    Map<Long, Second> closing = open.headMap(ready, true);
    if (!closing.isEmpty()) {
      closing.forEach(
          (time, second) -> {
            send.accept(RoomEvents.of(sent.key(), time, second.readings.values(), sent.late()));
            second.readings.keySet().forEach(store::remove);
            sent = sent.plus(time, now.wall());
          });
      closing.clear();
      keep(sent);
    }
  }

  /**
   * An earlier second that was never sent may open only if it fills a hole, or most of the room has
   * gone back there.
   */
  private boolean isLate(long second, Now now) {
    return !open.containsKey(second)
        && (sent.holds(second)
            || (second < sent.latest()
                && !sent.skipped(second)
                && clock.second(now) >= sent.latest()));
  }

  private void keep(SentSeconds changed) {
    sent = changed;
    store.put(changed);
  }
}
