package org.affectstream.producer.mark;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/** Listens, on a thread of its own, for markers that ask for a new session. */
public final class SessionRequests implements AutoCloseable {
  /** Told of each request: a headset's id or "*", and the participant if one was named. */
  public interface Listener {
    void newSession(String headset, @Nullable String participant);
  }

  private static final Duration A_WHILE = Duration.ofSeconds(1);

  private final Thread thread;
  private volatile boolean closed;

  /** Requests from before this moment are not heard. */
  public SessionRequests(ClientSettings settings, Listener listener, Feedback feedback) {
    Instant since = Instant.now();
    thread = new Thread(() -> listen(settings, since, listener, feedback), "session requests");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
  }

  private void listen(
      ClientSettings settings, Instant since, Listener listener, Feedback feedback) {
    try (Follower<Marker> markers = new Follower<>(settings, Topic.MARKERS, since)) {
      while (!closed) {
        next(markers)
            .filter(marker -> marker.getKind() == MarkerKind.NEW_SESSION)
            .ifPresent(request -> pass(request, listener, feedback));
      }
      Thread.interrupted(); // or the consumer would refuse to close
    } catch (InterruptedException | RuntimeException e) {
      if (!closed) {
        feedback.warn("requests for a new session will not be heard: " + e.getMessage());
      }
    }
  }

  /** While the broker or the registry is away, the sending side says so. */
  private static Optional<Marker> next(Follower<Marker> markers) throws InterruptedException {
    try {
      return markers.next(A_WHILE);
    } catch (InterruptException e) {
      return Optional.empty();
    } catch (RetriableException | IllegalStateException e) {
      Thread.sleep(A_WHILE.toMillis());
      return Optional.empty();
    }
  }

  private static void pass(Marker request, Listener listener, Feedback feedback) {
    String participant = request.getParticipant();
    try {
      listener.newSession(
          request.getHeadset(),
          participant == null ? null : Limits.checkId("participant id", participant));
    } catch (InputException e) {
      feedback.warn("a request for a new session is ignored: " + e.getMessage());
    }
  }
}
