package org.affectstream.store.sink;

import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.affectstream.store.folder.Ledger;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Sets the batches to where the ledgers say that reading goes on, as far as the broker allows. */
final class Positions {
  private static final Duration CHECK_TOPIC_IDS = Duration.ofSeconds(5);

  private final Batches batches;
  private final Broker broker;
  private final Health health;
  private final Set<TopicPartition> outOfRange = new HashSet<>();
  private final Alarm topicIdCheck = new Alarm();
  private @Nullable KafkaFuture<Map<String, String>> topicIds;

  Positions(Batches batches, Broker broker, Health health) {
    this.batches = batches;
    this.broker = broker;
    this.health = health;
  }

  void noteOutOfRange(Set<TopicPartition> partitions) {
    outOfRange.addAll(partitions);
  }

  /** Whatever the batches hold is dropped. */
  void startFromLedgers(Set<TopicPartition> assigned) {
    Map<String, String> ids = Broker.await(broker.askTopicIds(batches.topics()));
    Map<TopicPartition, Long> earliest = broker.offsets(assigned, OffsetSpec.earliest());
    Map<TopicPartition, Long> latest = broker.offsets(outOfRange, OffsetSpec.latest());
    batches.forEach(
        (topic, batch) ->
            batch.startOver(
                Objects.requireNonNull(ids.get(topic)),
                assigned.stream()
                    .filter(partition -> partition.topic().equals(topic))
                    .map(TopicPartition::partition)
                    .toList()));
    earliest.forEach(
        (partition, first) ->
            keepWithin(partition, first, latest.getOrDefault(partition, Long.MAX_VALUE)));
    outOfRange.clear();
    topicIds = null;
  }

  /**
   * Asks now and then, and never waits. A topic that is made anew and soon as long as the old one
   * would not be out of range.
   */
  boolean aTopicIsNew() {
    if (topicIds == null && !topicIdCheck.isWaiting()) {
      topicIds = broker.askTopicIds(batches.topics());
      topicIdCheck.set(CHECK_TOPIC_IDS);
    }
    if (topicIds == null || !topicIds.isDone()) {
      return false;
    }
    Map<String, String> ids =
        topicIds.isCompletedExceptionally() ? Map.of() : Broker.await(topicIds);
    topicIds = null;
    return ids.entrySet().stream()
        .anyMatch(id -> !batches.of(id.getKey()).topicId().equals(id.getValue()));
  }

  private void keepWithin(TopicPartition partition, long earliest, long latest) {
    long wanted = batches.position(partition);
    if (wanted < earliest) {
      Ledger.Miss miss =
          new Ledger.Miss(
              Instant.now().toString(), partition.topic(), partition.partition(), wanted, earliest);
      health.missed(miss);
      batches.of(partition.topic()).note(miss);
      batches.reach(partition, earliest);
    } else if (wanted > latest) {
      health.warn(
          "the broker has lost the end of "
              + partition
              + " (offsets from "
              + latest
              + "); the archive keeps its copy, and goes on from there");
      batches.reach(partition, latest);
    }
  }
}
