package org.affectstream.store.sink;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.runtime.session.Hashes;
import org.affectstream.store.folder.Ledger;
import org.affectstream.store.table.WindowKey;
import org.jspecify.annotations.Nullable;

/** Remembers, in the ledger's entries, just enough of the stored events to know a repeat. */
final class StoredEvents {
  /** Far more signal than a power cut takes from the broker, even if it is played fast. */
  private static final int ROOM_MINUTES_KEPT = 60;

  private final Duration silence;
  private final Map<String, Ledger.Newest> inLedger = new HashMap<>();

  /** By the parts of their series, which are hashed once for each file. */
  private final Map<List<String>, Ledger.Newest> changed = new HashMap<>();

  /**
   * @param silence an event that is sent this long after its like is no repeat
   */
  StoredEvents(Duration silence) {
    this.silence = silence;
  }

  Duration silence() {
    return silence;
  }

  void startFrom(Map<String, Ledger.Newest> entries) {
    changed.clear();
    inLedger.clear();
    inLedger.putAll(entries);
  }

  /** The entries that differ from the ledger's. */
  Map<String, Ledger.Newest> changes() {
    Map<String, Ledger.Newest> byHash = new HashMap<>();
    changed.forEach((series, newest) -> byHash.put(hash(series), newest));
    return byHash;
  }

  /** Returns true if it is new. A series comes in order, so only its newest need be known. */
  boolean addWindow(WindowKey key, long sentMillis) {
    Ledger.Newest newest = find(key.series(), sentMillis);
    if (newest != null
        && key.firstSample() <= newest.firstSample()
        && key.time() <= newest.time()) {
      return false;
    }
    put(key.series(), key.firstSample(), key.time(), sentMillis);
    return true;
  }

  /**
   * Returns true if it is new. A room's clock may go back, so only the very same second is a
   * repeat. Each recent minute has an entry, with a bit for each second in place of a sample.
   */
  boolean addSecond(List<String> room, long second, long sentMillis) {
    long minute = Math.floorDiv(second, 60);
    List<String> slot = new ArrayList<>(room);
    slot.add(String.valueOf(Math.floorMod(minute, ROOM_MINUTES_KEPT)));
    Ledger.Newest entry = find(slot, sentMillis);
    long seen = entry != null && entry.time() == minute ? entry.firstSample() : 0;
    long bit = 1L << Math.floorMod(second, 60);
    if ((seen & bit) != 0) {
      return false;
    }
    put(slot, seen | bit, minute, sentMillis);
    return true;
  }

  private Ledger.@Nullable Newest find(List<String> series, long sentMillis) {
    Ledger.Newest entry = changed.get(series);
    if (entry == null) {
      entry = inLedger.get(hash(series));
    }
    return entry != null && sentMillis - entry.sent() <= silence.toMillis() ? entry : null;
  }

  private void put(List<String> series, long firstSample, long time, long sentMillis) {
    long now = System.currentTimeMillis() / 1000;
    changed.put(series, new Ledger.Newest(firstSample, time, sentMillis, now));
  }

  private static String hash(List<String> series) {
    return Hashes.of(String.join("\n", series));
  }
}
