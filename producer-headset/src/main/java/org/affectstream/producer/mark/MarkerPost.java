package org.affectstream.producer.mark;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.producer.send.ChunkSender;
import org.affectstream.producer.send.Markers;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.SampleChunk;

/** Sends markers, and sees whether requests for a new session are met. */
public final class MarkerPost {
  /** Once one headset has answered a request to all, the others get this long. */
  private static final Duration FOR_THE_OTHERS = Duration.ofMillis(1200);

  private static final Duration A_MOMENT = Duration.ofMillis(100);

  private MarkerPost() {}

  /** Returns once the broker has them. */
  public static void send(ClientSettings settings, List<Marker> markers) {
    try (ChunkSender sender = new ChunkSender(settings)) {
      markers.forEach(sender::send);
    }
  }

  /** The sessions that began on those headsets after the requests were sent at {@code since}. */
  public static List<SessionInfo> awaitSessions(
      ClientSettings settings, List<Marker> requests, Instant since, Duration patience) {
    Map<String, SessionInfo> begun = new TreeMap<>();
    boolean toAll =
        requests.stream().anyMatch(request -> request.getHeadset().equals(Markers.ALL_HEADSETS));
    long deadline = System.nanoTime() + patience.toNanos();
    try (Follower<SampleChunk> chunks = new Follower<>(settings, Topic.SAMPLES, since)) {
      while (System.nanoTime() - deadline < 0 && (toAll || begun.size() < requests.size())) {
        Optional<SampleChunk> answer =
            chunks
                .next(A_MOMENT)
                .filter(chunk -> requests.stream().anyMatch(request -> answers(chunk, request)));
        if (answer.isPresent() && begun.isEmpty() && toAll) {
          deadline = System.nanoTime() + FOR_THE_OTHERS.toNanos();
        }
        answer.ifPresent(chunk -> begun.put(chunk.getHeadset(), Chunks.sessionOf(chunk)));
      }
    }
    return List.copyOf(begun.values());
  }

  private static boolean answers(SampleChunk chunk, Marker request) {
    return chunk.getFirstSample() == 0
        && Markers.concerns(request.getHeadset(), chunk.getHeadset())
        && (request.getParticipant() == null
            || request.getParticipant().equals(chunk.getParticipant()));
  }
}
