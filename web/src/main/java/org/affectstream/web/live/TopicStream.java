package org.affectstream.web.live;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.producer.send.Markers;
import org.affectstream.runtime.events.EventJson;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.web.http.EventStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The topics' events as JSON, for an application that does not speak Kafka.
 *
 * @param headset null for all; it does not apply to the room topic
 * @param room null for all, and for those in none
 */
record TopicStream(List<Topic<?>> topics, @Nullable String headset, @Nullable String room) {
  private static final List<Topic<?>> OFFERED =
      List.of(Topic.BANDS, Topic.EMOTION, Topic.VALENCE, Topic.FEATURES, Topic.MARKERS, Topic.ROOM);

  private record Opened(List<String> topics) {}

  /**
   * @param names separated by commas; null for emotion and valence
   */
  static TopicStream of(@Nullable String names, @Nullable String headset, @Nullable String room) {
    return new TopicStream(
        Stream.of(Objects.requireNonNullElse(names, "emotion,valence").split(",", -1))
            .<Topic<?>>map(TopicStream::offered)
            .distinct()
            .toList(),
        headset,
        room);
  }

  void send(ClientSettings settings, EventStream stream) throws IOException, InterruptedException {
    Map<String, String> eventNames =
        topics.stream().collect(Collectors.toMap(settings::topic, Topic::name));
    try (Tap tap = new Tap(settings)) {
      tap.followFromNow(tap.partitions(topics));
      stream.send("ready", Json.line(new Opened(topics.stream().map(Topic::name).toList())));
      while (stream.goOnAfter(Duration.ZERO)) {
        for (ConsumerRecord<String, byte[]> record : tap.poll(Duration.ofMillis(500))) {
          boolean wanted =
              headset == null
                  || record.topic().equals(settings.topic(Topic.ROOM))
                  || Markers.concerns(String.valueOf(record.key()), headset);
          Optional<SpecificRecord> event = wanted ? tap.decode(record) : Optional.empty();
          if (event.isPresent() && isInRoom(event.get())) {
            stream.send(
                Objects.requireNonNull(eventNames.get(record.topic())),
                EventJson.line(event.get()));
          }
        }
      }
    }
  }

  /** A marker for all headsets is for every room. */
  private boolean isInRoom(SpecificRecord event) {
    Object own = event.get(event.getSchema().getField("room").pos());
    return room == null
        || room.equals(own)
        || (own == null
            && event instanceof Marker marker
            && marker.getHeadset().equals(Markers.ALL_HEADSETS));
  }

  private static Topic<?> offered(String name) {
    return Topic.named(name.strip())
        .filter(OFFERED::contains)
        .orElseThrow(
            () ->
                new InputException("there is no stream '" + name + "'; the topics are " + OFFERED));
  }
}
