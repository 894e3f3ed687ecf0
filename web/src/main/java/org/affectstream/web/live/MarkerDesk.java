package org.affectstream.web.live;

import io.javalin.http.ConflictResponse;
import io.javalin.http.HttpStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.affectstream.core.base.InputException;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.producer.mark.MarkerPlacer;
import org.affectstream.producer.mark.MarkerPost;
import org.affectstream.producer.mark.Placement;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.producer.send.Markers;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.jspecify.annotations.Nullable;

/** Sends the pages' markers. Any thread may call. */
public final class MarkerDesk implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  /**
   * What became of markers that were stored.
   *
   * @param time of the first, on the signal's clock
   * @param sample of the first; null unless it went to one session, at a known sample
   * @param sessions the ids of those that the markers are known to have reached
   * @param warnings why a marker may not count
   */
  public record Receipt(
      String time, @Nullable Long sample, List<String> sessions, List<String> warnings) {
    /** 200 if a session has it, else 202: it is stored, and signal for it may still come. */
    public HttpStatus status() {
      return sessions.isEmpty() ? HttpStatus.ACCEPTED : HttpStatus.OK;
    }
  }

  private final ClientSettings settings;
  private final Wall wall;
  private final MarkerPlacer placer;
  private final ChunkSender sender;

  public MarkerDesk(ClientSettings settings, Wall wall) {
    this.settings = settings;
    this.wall = wall;
    placer = new MarkerPlacer(settings);
    sender = new ChunkSender(settings);
  }

  public static Marker.Builder marker(String headset, MarkerKind kind, Instant time) {
    return Marker.newBuilder().setHeadset(headset).setKind(kind).setTime(time);
  }

  /**
   * Gives the markers their sessions and samples, and sends them.
   *
   * @param timeGiven whether the sender stated their times; otherwise they are for this moment
   * @throws ConflictResponse if one can reach no session; then none is sent
   */
  public Receipt post(List<Marker> markers, boolean timeGiven) throws InterruptedException {
    return post(markers, timeGiven, stored -> {});
  }

  /** The same, and hands over each marker as it was stored. */
  Receipt post(List<Marker> markers, boolean timeGiven, Consumer<Marker> stored)
      throws InterruptedException {
    List<Placement> placements = placer.place(markers, timeGiven);
    for (Placement placement : placements) {
      if (!timeGiven && isHopeless(placement)) {
        throw new ConflictResponse(String.join("; ", placement.warnings()) + ". It was not stored");
      }
    }
    List<Marker> placed = placements.stream().flatMap(one -> one.markers().stream()).toList();
    send(placed);
    placed.forEach(stored);
    List<String> sessions =
        placements.stream()
            .flatMap(one -> one.sessions().stream())
            .map(SessionInfo::session)
            .distinct()
            .toList();
    return new Receipt(
        placed.get(0).getTime().toString(),
        sessions.size() > 1 ? null : placed.get(0).getSample(),
        sessions,
        placements.stream().flatMap(one -> one.warnings().stream()).distinct().toList());
  }

  /** Where each marker would go. Nothing is sent. */
  public List<Placement> place(List<Marker> markers, boolean timeGiven) {
    return placer.place(markers, timeGiven);
  }

  /**
   * Sends them as they are, and returns once the broker has them. Sending the same again is
   * harmless: the archive reads it once.
   */
  public void send(List<Marker> markers) throws InterruptedException {
    CountDownLatch stored = new CountDownLatch(markers.size());
    markers.forEach(marker -> sender.send(marker, stored::countDown));
    if (!stored.await(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      throw new IllegalStateException(
          "the broker at " + settings.kafka() + " does not answer; the marker waits for it");
    }
  }

  /**
   * Asks each headset's producer for a new session, and returns once all have begun one.
   *
   * @param participants from headset to its wearer
   */
  public List<SessionInfo> startSessions(Map<String, String> participants)
      throws InterruptedException {
    Instant now = Instant.now();
    List<Marker> requests =
        participants.entrySet().stream()
            .map(
                each ->
                    marker(each.getKey(), MarkerKind.NEW_SESSION, now)
                        .setParticipant(each.getValue())
                        .build())
            .toList();
    send(requests);
    List<SessionInfo> begun = MarkerPost.awaitSessions(settings, requests, now, PATIENCE);
    Set<String> silent = new TreeSet<>(participants.keySet());
    begun.forEach(session -> silent.remove(session.headset()));
    if (!silent.isEmpty()) {
      throw new InputException(
          "no new session began on "
              + String.join(", ", silent)
              + " within "
              + PATIENCE.toSeconds()
              + " s; is its 'affect produce' running?");
    }
    return begun;
  }

  /** The wall remembers a silent headset for longer; its producer may be holding the signal. */
  private boolean isHopeless(Placement placement) throws InterruptedException {
    if (placement.reach() != Placement.Reach.UNHEARD) {
      return placement.reach() == Placement.Reach.NONE;
    }
    Marker marker = placement.markers().get(0);
    wall.awaitExplanations(headset -> Markers.concerns(marker.getHeadset(), headset));
    return wall.states().stream()
        .filter(state -> Markers.concerns(marker.getHeadset(), state.headset()))
        .filter(state -> marker.getSession() == null || marker.getSession().equals(state.session()))
        .filter(state -> wall.ownCalendar(state.headset()).isEmpty())
        .noneMatch(
            state ->
                state.state() != HeadsetState.Condition.ENDED || MarkerPlacer.closesTrial(marker));
  }

  @Override
  public void close() {
    sender.abandon(); // Whoever was told that a marker is stored has waited for it.
  }
}
