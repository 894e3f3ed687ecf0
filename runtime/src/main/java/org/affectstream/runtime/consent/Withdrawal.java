package org.affectstream.runtime.consent;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.runtime.session.Hashes;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.RoomEvent;

/**
 * That one person is to be forgotten, up to a moment. Sessions that they begin later are kept as
 * usual. Ids are held as salted hashes, which confirm a guess but name nobody.
 *
 * @param salt random; it also serves as this record's id
 * @param millis the moment, since 1970
 * @param sessions those that were known to be theirs
 * @param markers those that marked their signal and no one else's
 * @param rooms when they counted towards a room's results
 */
public record Withdrawal(
    int format,
    String salt,
    String participant,
    long millis,
    Set<String> sessions,
    Set<String> markers,
    List<RoomTime> rooms) {
  private static final int FORMAT = 1;

  /** Longer than a spool holds signal. Older dates are those of a file that is played again. */
  private static final Duration LONGEST_DELAY = Duration.ofDays(1);

  /** One of the person's sessions. */
  public record Sitting(SessionInfo session, Instant start, Instant end) {}

  /** From and to are in ms since 1970. */
  public record RoomTime(String room, long from, long to) {}

  public Withdrawal {
    Objects.requireNonNull(participant);
    salt = UUID.fromString(salt).toString();
    sessions = Set.copyOf(sessions);
    markers = Set.copyOf(markers);
    rooms = List.copyOf(rooms);
  }

  public static Withdrawal of(
      String participant, Instant moment, List<Sitting> sittings, Set<Marker> markers) {
    String salt = UUID.randomUUID().toString();
    return new Withdrawal(
        FORMAT,
        salt,
        hash(salt, participant),
        moment.toEpochMilli(),
        sittings.stream()
            .map(Sitting::session)
            .map(session -> hash(salt, session.headset(), session.session()))
            .collect(Collectors.toSet()),
        markers.stream().map(marker -> hash(salt, marker)).collect(Collectors.toSet()),
        sittings.stream()
            .filter(sitting -> sitting.session().room() != null)
            .map(
                sitting ->
                    new RoomTime(
                        hash(salt, sitting.session().room() + "\n" + sitting.session().simulated()),
                        sitting.start().toEpochMilli(),
                        sitting.end().toEpochMilli()))
            .toList());
  }

  /**
   * @param whence where the JSON is from, for the message if it cannot be read
   */
  public static Withdrawal parse(byte[] json, Object whence) {
    try {
      JsonNode tree = Json.MAPPER.readTree(json);
      if (tree.path("format").asInt() > FORMAT) {
        throw new InputException(
            whence + ": is from a newer affectstream; this one reads format " + FORMAT);
      }
      return Objects.requireNonNull(
          Json.MAPPER
              .readerFor(Withdrawal.class)
              .without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
              .<Withdrawal>readValue(json));
    } catch (IOException | NullPointerException e) {
      throw new InputException(
          whence + ": is damaged; it should say, by hashes, who has been forgotten", e);
    }
  }

  public byte[] toJson() {
    return (Json.line(this) + "\n").getBytes(StandardCharsets.UTF_8);
  }

  boolean isOf(String participantId) {
    return participant.equals(hash(salt, participantId));
  }

  boolean hasSession(String headset, String session) {
    return sessions.contains(hash(salt, headset, session));
  }

  boolean hasMarker(Marker marker) {
    return markers.contains(hash(salt, marker));
  }

  /** A room's mean, with the others' own results, would give this person's back. */
  public boolean hasPartIn(RoomEvent second) {
    long from = second.getTime().toEpochMilli();
    return rooms.stream()
        .filter(stay -> from + 1000 > stay.from() && from < stay.to())
        .anyMatch(
            stay ->
                stay.room().equals(hash(salt, second.getRoom() + "\n" + second.getSimulated())));
  }

  /** Whether something of theirs is from before the moment, even if it reached the broker later. */
  boolean follows(long sentMillis, long sessionStartMillis) {
    return sentMillis <= millis
        || (sessionStartMillis <= millis && sessionStartMillis > millis - LONGEST_DELAY.toMillis());
  }

  private static String hash(String salt, Marker marker) {
    return hash(
        salt,
        marker.getHeadset(),
        marker.getKind().name(),
        marker.getTime().toString(),
        String.valueOf(marker.getSession()),
        String.valueOf(marker.getTrial()),
        String.valueOf(marker.getText()));
  }

  private static String hash(String salt, String... ids) {
    return Hashes.of(salt + "\n" + String.join("\n", ids));
  }
}
