package org.affectstream.web.live;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.web.live.Wall.Silent;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Tells an ended session from a stale one. Only the samples topic says so, and following it would
 * cost as much as the features stage does. So it is read for the few seconds in which a headset
 * fell silent, once.
 */
final class SessionEnds {
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private SessionEnds() {}

  /** Explains the oldest silence, and those that began about then. */
  static void explain(ClientSettings settings, Wall wall) {
    List<Silent> all = wall.unexplained();
    if (all.isEmpty()) {
      return;
    }
    Instant from = all.get(0).arrival().sent();
    Instant latest = from.plus(Tile.STALE_AFTER);
    List<Silent> batch =
        all.stream().filter(silent -> !silent.arrival().sent().isAfter(latest)).toList();
    Map<String, ConsumerRecord<String, byte[]>> lastChunks = new HashMap<>();
    try (Tap tap = Tap.brief(settings)) {
      List<TopicPartition> partitions = tap.partitions(List.of(Topic.SAMPLES));
      Set<Integer> likely =
          batch.stream().map(silent -> silent.arrival().partition()).collect(Collectors.toSet());
      // A producer in another language may hash its keys to other partitions than the results'.
      for (boolean expected : List.of(true, false)) {
        List<TopicPartition> some =
            partitions.stream()
                .filter(each -> likely.contains(each.partition()) == expected)
                .toList();
        if (!some.isEmpty()
            && !batch.stream()
                .allMatch(silent -> lastChunks.containsKey(silent.last().getHeadset()))) {
          tap.scan(
              some,
              from,
              latest.plus(Tile.STALE_AFTER),
              PATIENCE,
              record -> lastChunks.put(record.key(), record));
        }
      }
      for (Silent silent : batch) {
        wall.explain(
            silent,
            Optional.ofNullable(lastChunks.get(silent.last().getHeadset()))
                .flatMap(tap::decode)
                .filter(event -> event instanceof SampleChunk chunk && chunk.getLast())
                .isPresent());
      }
    }
  }
}
