package org.affectstream.web.live;

import com.fasterxml.jackson.annotation.JsonRawValue;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.affectstream.core.base.Json;
import org.affectstream.runtime.events.EventJson;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.web.http.EventStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Sends one headset's page its state, bands, markers and signal. Samples are read only while it
 * runs.
 */
final class HeadsetStream {
  private static final Duration TICK = Duration.ofMillis(250);
  private static final Duration POLL = Duration.ofMillis(50);

  /** A page cannot show more chunks at once; the signal is being played faster than life. */
  private static final int MOST_CHUNKS_A_POLL = 500;

  /**
   * @param state null if the wall has no such headset
   */
  record Update(
      long now,
      @Nullable HeadsetState state,
      @JsonRawValue @Nullable String bands,
      List<Wall.Mark> markers) {}

  private final Wall wall;
  private final String headset;
  private final EventStream stream;
  private final Thinner thinner = new Thinner();

  HeadsetStream(Wall wall, String headset, EventStream stream) {
    this.wall = wall;
    this.headset = headset;
    this.stream = stream;
  }

  void send(ClientSettings settings) throws IOException, InterruptedException {
    try (Tap tap = new Tap(settings)) {
      tap.followFromNow(tap.partitions(List.of(Topic.SAMPLES)));
      long due = System.nanoTime();
      do {
        if (System.nanoTime() - due >= 0) {
          sendState();
          due = System.nanoTime() + TICK.toNanos();
        }
        sendSignal(tap);
      } while (stream.goOnAfter(Duration.ZERO));
    }
  }

  private void sendState() throws IOException {
    HeadsetState state = wall.state(headset).orElse(null);
    String bands =
        state != null && state.state().current()
            ? wall.bands(headset).map(EventJson::line).orElse(null)
            : null;
    stream.send(
        "headset",
        Json.line(new Update(System.currentTimeMillis(), state, bands, wall.marks(headset))));
  }

  private void sendSignal(Tap tap) throws IOException {
    int sent = 0;
    for (ConsumerRecord<String, byte[]> record : tap.poll(POLL)) {
      if (headset.equals(record.key()) && sent++ < MOST_CHUNKS_A_POLL) {
        tap.narrowTo(record);
        Optional<Thinner.Signal> signal =
            tap.decode(record).flatMap(chunk -> thinner.thin((SampleChunk) chunk));
        if (signal.isPresent()) {
          stream.send("signal", Json.line(signal.get()));
        }
      }
    }
  }
}
