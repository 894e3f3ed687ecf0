package org.affectstream.web.live;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.affectstream.core.base.InputException;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.producer.mark.MarkerPost;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;

/** Sends the pages' markers. Any thread may call. */
public final class MarkerDesk implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private final ClientSettings settings;
  private final ChunkSender sender;

  public MarkerDesk(ClientSettings settings) {
    this.settings = settings;
    sender = new ChunkSender(settings);
  }

  public static Marker.Builder marker(String headset, MarkerKind kind, Instant time) {
    return Marker.newBuilder().setHeadset(headset).setKind(kind).setTime(time);
  }

  /**
   * Returns once the broker has them. Sending the same again is harmless: the archive reads it
   * once.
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

  @Override
  public void close() {
    sender.abandon(); // Whoever was told that a marker is stored has waited for it.
  }
}
