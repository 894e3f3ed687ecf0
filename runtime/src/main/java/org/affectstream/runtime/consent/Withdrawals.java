package org.affectstream.runtime.consent;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.RoomEvent;
import org.apache.avro.specific.SpecificRecord;

/** Says whether a record belongs to someone who has been forgotten. Any thread may ask. */
public final class Withdrawals {
  public static final Withdrawals NONE = new Withdrawals(Set.of());

  private static final int CACHED_PARTICIPANTS = 20_000;

  private final Set<Withdrawal> all;

  /** Nearly every record is someone else's, and is cleared here without a hash. */
  private final Map<String, List<Withdrawal>> byParticipant = new ConcurrentHashMap<>();

  public Withdrawals(Set<Withdrawal> all) {
    this.all = Set.copyOf(all);
  }

  public Set<Withdrawal> all() {
    return all;
  }

  public boolean include(String participant) {
    return !of(participant).isEmpty();
  }

  /** For state that holds no more than a session's ids. */
  public boolean includeSession(String headset, String session) {
    return all.stream().anyMatch(withdrawal -> withdrawal.hasSession(headset, session));
  }

  /**
   * @param sentMillis the record's Kafka timestamp
   */
  public boolean cover(SpecificRecord event, long sentMillis) {
    if (all.isEmpty()) {
      return false;
    }
    if (event instanceof Marker marker) {
      return cover(marker, sentMillis);
    }
    if (event instanceof RoomEvent second) {
      return all.stream().anyMatch(withdrawal -> withdrawal.hasPartIn(second));
    }
    return Owner.of(event)
        .filter(owner -> cover(owner, sentMillis, sessionStartMillis(event)))
        .isPresent();
  }

  public boolean cover(Chunk chunk, long sentMillis) {
    SessionInfo session = chunk.session();
    if (of(session.participant()).isEmpty()) {
      return false;
    }
    long startMicros = chunk.block().time() - session.layout().micros(chunk.block().firstSample());
    return cover(
        new Owner(session.headset(), session.session(), session.participant()),
        sentMillis,
        startMicros / 1000);
  }

  private boolean cover(Owner owner, long sentMillis, long sessionStartMillis) {
    return of(owner.participant()).stream()
        .anyMatch(
            withdrawal ->
                withdrawal.follows(sentMillis, sessionStartMillis)
                    || withdrawal.hasSession(owner.headset(), owner.session()));
  }

  private boolean cover(Marker marker, long sentMillis) {
    String participant = marker.getParticipant();
    String session = marker.getSession();
    return (participant != null
            && of(participant).stream().anyMatch(withdrawal -> sentMillis <= withdrawal.millis()))
        || (session != null && includeSession(marker.getHeadset(), session))
        || all.stream().anyMatch(withdrawal -> withdrawal.hasMarker(marker));
  }

  private List<Withdrawal> of(String participant) {
    if (all.isEmpty()) {
      return List.of();
    }
    if (byParticipant.size() > CACHED_PARTICIPANTS) {
      byParticipant.clear();
    }
    return byParticipant.computeIfAbsent(
        participant, id -> all.stream().filter(withdrawal -> withdrawal.isOf(id)).toList());
  }

  /** Long.MAX_VALUE if the event does not tell. */
  private static long sessionStartMillis(SpecificRecord event) {
    return Owner.field(event, "time") instanceof Instant time
            && Owner.field(event, "firstSample") instanceof Long first
            && Owner.field(event, "rate") instanceof Double rate
        ? time.toEpochMilli() - Math.round(1000.0 * first / rate)
        : Long.MAX_VALUE;
  }
}
