package org.affectstream.producer.send;

import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
import org.affectstream.core.base.Feedback;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.SampleChunk;
import org.jspecify.annotations.Nullable;

/**
 * Puts each headset's sessions in its room, whatever their source.
 *
 * @param roomOf from a headset's id to its room, or to null for none
 */
public record Seating(Outlet outlet, Function<String, @Nullable String> roomOf, Feedback feedback)
    implements Outlet {
  @Override
  public void send(SampleChunk chunk) {
    chunk.setRoom(roomOf.apply(chunk.getHeadset()));
    if (chunk.getRoom() != null
        && chunk.getFirstSample() == 0
        && Duration.between(chunk.getTime(), Instant.now()).abs().toHours() >= 1) {
      feedback.warn(
          "a recording keeps its own date, so it shares no second with the room's live headsets; --as-now plays it on today's clock");
    }
    outlet.send(chunk);
  }

  @Override
  public void send(Marker marker) {
    outlet.send(marker);
  }
}
