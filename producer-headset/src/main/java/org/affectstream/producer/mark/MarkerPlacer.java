package org.affectstream.producer.mark;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.affectstream.producer.mark.Placement.Reach;
import org.affectstream.producer.send.Markers;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.kafka.common.serialization.Deserializer;

/**
 * Gives markers the session and the sample that they belong to, and says why when there is none.
 * Any thread may call.
 */
public final class MarkerPlacer {
  /** Further from a chunk, a device's drift would show in a sample counted from it. */
  private static final Duration NEAR = Duration.ofSeconds(3);

  /** A time this far ahead in a played file is taken to mean that file. */
  private static final Duration LONGEST_FILE = Duration.ofHours(12);

  private static final int MOST_WARNINGS = 10;

  private final ClientSettings settings;
  private final Deserializer<SampleChunk> chunks;

  public MarkerPlacer(ClientSettings settings) {
    this.settings = settings;
    chunks = settings.serde(Topic.SAMPLES).deserializer();
  }

  /**
   * Places each marker, in order. A request for a new session passes unchanged.
   *
   * @param timeGiven whether the sender stated the times, which may then be on a played file's
   *     clock; otherwise they are moments on this computer's
   */
  public List<Placement> place(List<Marker> markers, boolean timeGiven) {
    Set<String> headsets = markers.stream().map(Marker::getHeadset).collect(Collectors.toSet());
    Map<Instant, Map<String, Sighting>> byTime = new HashMap<>();
    List<Placement> placements = new ArrayList<>();
    try (Lookout lookout = new Lookout(settings, chunks, headsets)) {
      for (Marker marker : markers) {
        placements.add(
            marker.getKind() == MarkerKind.NEW_SESSION
                ? new Placement(Reach.SESSION, List.of(marker), List.of(), List.of())
                : place(
                    marker,
                    byTime.computeIfAbsent(marker.getTime(), lookout::at).values(),
                    timeGiven));
      }
    }
    return placements;
  }

  static Placement place(Marker marker, Collection<Sighting> all, boolean timeGiven) {
    String session = marker.getSession();
    List<Sighting> concerned =
        all.stream()
            .filter(seen -> Markers.concerns(marker.getHeadset(), seen.session().headset()))
            .filter(seen -> seen.session().isIn(marker.getRoom()))
            .filter(seen -> session == null || session.equals(seen.session().session()))
            .toList();
    if (concerned.isEmpty()) {
      return unseen(marker, timeGiven);
    }
    if (session != null && marker.getSample() != null) {
      return new Placement(
          Reach.SESSION, List.of(marker), List.of(concerned.get(0).session()), List.of());
    }
    return session == null && marker.getHeadset().equals(Markers.ALL_HEADSETS)
        ? forAll(marker, concerned, timeGiven)
        : forOne(marker, concerned.get(0), timeGiven);
  }

  private static Placement unseen(Marker marker, boolean timeGiven) {
    if (marker.getSession() != null) {
      String why = "session " + marker.getSession() + " is not streaming";
      return marker.getSample() != null || timeGiven || closesTrial(marker)
          ? Placement.missed(
              Reach.PERHAPS, marker, why + "; the marker counts if that is a session's whole id")
          : Placement.missed(Reach.UNHEARD, marker, why + ", so the marker reaches no signal");
    }
    return Placement.missed(
        Reach.UNHEARD,
        marker,
        (marker.getHeadset().equals(Markers.ALL_HEADSETS)
                ? "no headset is streaming"
                    + (marker.getRoom() == null ? "" : " in the room '" + marker.getRoom() + "'")
                : "the headset '" + marker.getHeadset() + "' is not streaming")
            + ", so the marker reaches no running session");
  }

  /**
   * While all share this computer's clock it stays one marker, so that it also reaches a headset
   * whose signal is held up.
   */
  private static Placement forAll(Marker marker, List<Sighting> all, boolean timeGiven) {
    List<Placement> each = all.stream().map(seen -> forOne(marker, seen, timeGiven)).toList();
    List<Placement> reached = each.stream().filter(one -> one.reach() == Reach.SESSION).toList();
    List<Marker> pinned = reached.stream().flatMap(one -> one.markers().stream()).toList();
    boolean sameClock = pinned.stream().allMatch(one -> one.getTime().equals(marker.getTime()));
    return new Placement(
        each.stream().map(Placement::reach).min(Comparator.naturalOrder()).orElseThrow(),
        sameClock ? List.of(marker) : pinned,
        reached.stream().flatMap(one -> one.sessions().stream()).toList(),
        each.stream().flatMap(one -> one.warnings().stream()).limit(MOST_WARNINGS).toList());
  }

  private static Placement forOne(Marker marker, Sighting seen, boolean timeGiven) {
    String headset = "'" + seen.session().headset() + "'";
    Instant time = signalTime(marker.getTime(), seen, timeGiven);
    long sample = seen.sampleAt(time);
    Duration ahead = Duration.between(seen.endTime(), time);
    if (sample < 0 || (seen.hasOwnClock() && ahead.compareTo(LONGEST_FILE) > 0)) {
      return Placement.missed(
          Reach.NONE,
          marker,
          "the marker is for "
              + time
              + ", outside the running session of "
              + headset
              + ", whose signal has reached "
              + seen.endTime());
    }
    if (seen.ended() && sample >= seen.endSample() && !closesTrial(marker)) {
      return Placement.missed(
          Reach.NONE,
          marker,
          "the session of " + headset + " has ended, so the marker reaches no signal there");
    }
    boolean near = ahead.abs().compareTo(NEAR) <= 0;
    boolean inFile = timeGiven && seen.hasOwnClock() && time.equals(marker.getTime());
    if (!near && !ahead.isNegative() && !seen.ended() && !inFile) {
      return Placement.missed(
          Reach.PERHAPS,
          marker,
          "the signal of "
              + headset
              + " is "
              + ahead.toSeconds()
              + " s short of the marker, which counts only if signal for its time arrives");
    }
    Marker pinned =
        Marker.newBuilder(marker)
            .setHeadset(seen.session().headset())
            .setSession(seen.session().session())
            .setTime(time)
            .setSample(near ? Long.valueOf(sample) : null)
            .build();
    return new Placement(Reach.SESSION, List.of(pinned), List.of(seen.session()), skewOf(seen));
  }

  /** A stated time that the session holds is on its clock already; so is one far from now. */
  private static Instant signalTime(Instant time, Sighting seen, boolean timeGiven) {
    boolean held = seen.sampleAt(time) >= 0 && !time.isAfter(seen.endTime());
    boolean sentThen = Duration.between(seen.sent(), time).abs().toMinutes() < 1;
    return seen.hasOwnClock() && (!timeGiven || (sentThen && (!held || !seen.skew().isZero())))
        ? time.plus(seen.offset())
        : time;
  }

  private static List<String> skewOf(Sighting seen) {
    return seen.skew().isZero()
        ? List.of()
        : List.of(
            "the clock of the computer that runs '"
                + seen.session().headset()
                + "' is "
                + seen.skew().abs().toSeconds()
                + (seen.skew().isNegative() ? " s behind" : " s ahead of")
                + " this one's, so the marker is placed by the signal's arrival; set both by NTP");
  }

  /** An end or a rating may follow the signal of its trial. */
  public static boolean closesTrial(Marker marker) {
    return marker.getKind() == MarkerKind.TRIAL_END || marker.getKind() == MarkerKind.RATING;
  }
}
