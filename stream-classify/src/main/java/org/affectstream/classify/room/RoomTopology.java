package org.affectstream.classify.room;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.affectstream.runtime.events.WindowResult;
import org.affectstream.runtime.streams.InputLog;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.Stores;

/** The part of the classify stage that leads from its results to the room topic. */
public final class RoomTopology {
  /** The property that says how long a second waits for stragglers. */
  public static final String WAIT_SECONDS = "affect.room.wait.seconds";

  private static final String INPUT = "to-room";

  private static final int USUAL_WAIT_SECONDS = 3;

  private RoomTopology() {}

  public static Duration waitOf(ClientSettings settings) {
    return Duration.ofSeconds(settings.positive(WAIT_SECONDS, USUAL_WAIT_SECONDS));
  }

  /**
   * A window's label and valence travel as one record, so a second never holds half of a person.
   */
  public static void offer(
      WindowResult result, ProcessorContext<String, Object> classifier, long timestamp) {
    String room = result.emotion().getRoom();
    if (room != null) {
      byte[] reading = RoomStore.json(Reading.of(result.emotion(), result.valence()));
      classifier.forward(new Record<>(room, reading, timestamp), INPUT);
    }
  }

  /** Adds the nodes behind the classifier, which calls {@link #offer} with each of its results. */
  public static void add(
      StreamsBuilder builder,
      KStream<String, Object> classified,
      ClientSettings settings,
      String stage) {
    Duration wait = waitOf(settings);
    InputLog readings =
        new InputLog(
            settings, stage, settings.group(stage) + "-" + RoomStore.NAME + "-repartition");
    builder.addStateStore(
        Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore(RoomStore.NAME), Serdes.String(), Serdes.ByteArray())
            .withCachingEnabled());
    classified
        .map(
            (room, reading) ->
                KeyValue.pair(room.getBytes(StandardCharsets.UTF_8), (byte[]) reading),
            Named.as(INPUT))
        .repartition(
            Repartitioned.with(Serdes.ByteArray(), Serdes.ByteArray())
                .withName(RoomStore.NAME)
                .withNumberOfPartitions(1))
        .process(() -> new RoomProcessor(wait, readings), Named.as("rooms"), RoomStore.NAME)
        .to(
            settings.topic(Topic.ROOM),
            Produced.with(Serdes.String(), settings.serde(Topic.ROOM)).withName(Topic.ROOM.name()));
  }
}
