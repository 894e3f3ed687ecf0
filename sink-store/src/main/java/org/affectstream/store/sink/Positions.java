package org.affectstream.store.sink;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.affectstream.runtime.streams.RecordMark;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.store.folder.Ledger;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Sets the batches to where the ledgers say that reading goes on, as far as the broker allows. */
final class Positions {
  private static final Duration CHECK_TOPIC_IDS = Duration.ofSeconds(5);

  private final Batches batches;
  private final Broker broker;
  private final Health health;
  private final ClientSettings settings;

  /** Partitions that are read from their last stored record, which must prove to be the same. */
  private final Map<TopicPartition, Ledger.Mark> unproven = new HashMap<>();

  /** The marks that did not. */
  private final Map<TopicPartition, Ledger.Mark> disproven = new HashMap<>();

  private final Alarm topicIdCheck = new Alarm();
  private @Nullable KafkaFuture<Map<String, String>> topicIds;

  Positions(ClientSettings settings, Batches batches, Broker broker, Health health) {
    this.settings = settings;
    this.batches = batches;
    this.broker = broker;
    this.health = health;
  }

  static Ledger.Mark markOf(ConsumerRecord<byte[], byte[]> record) {
    return new Ledger.Mark(
        record.offset(),
        RecordMark.of(record).checksum(),
        record.leaderEpoch().orElse(0),
        Math.max(0, record.timestamp()));
  }

  /** Whatever the batches hold is dropped. */
  void startFromLedgers(Set<TopicPartition> assigned) {
    Map<String, String> ids = Broker.await(broker.askTopicIds(batches.topics()));
    Map<TopicPartition, Long> earliest = broker.offsets(assigned, OffsetSpec.earliest());
    Map<TopicPartition, Long> latest = broker.offsets(assigned, OffsetSpec.latest());
    batches.forEach(
        (topic, batch) ->
            batch.startOver(
                Objects.requireNonNull(ids.get(topic)),
                assigned.stream()
                    .filter(partition -> partition.topic().equals(topic))
                    .map(TopicPartition::partition)
                    .toList()));
    unproven.clear();
    earliest.forEach(
        (partition, first) ->
            keepWithin(partition, first, latest.getOrDefault(partition, Long.MAX_VALUE)));
    disproven.clear();
    topicIds = null;
  }

  /** The offset from which the partition is to be fetched. */
  long fetchFrom(TopicPartition partition) {
    Ledger.Mark mark = unproven.get(partition);
    return mark == null ? batches.position(partition) : mark.offset();
  }

  /**
   * The fetched records that are new. Null if the broker has lost the last stored one, and reading
   * must start from the ledgers again.
   */
  @Nullable List<ConsumerRecord<byte[], byte[]>> newOf(
      TopicPartition partition, List<ConsumerRecord<byte[], byte[]>> records) {
    Ledger.Mark mark = unproven.remove(partition);
    if (mark == null) {
      return records;
    }
    if (!records.isEmpty() && markOf(records.get(0)).equals(mark)) {
      return records.subList(1, records.size());
    }
    disproven.put(partition, mark);
    return null;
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
    Batch<?> batch = batches.of(partition.topic());
    int number = partition.partition();
    long wanted = batch.position(number);
    Ledger.Mark mark = batch.mark(number).filter(last -> last.offset() >= earliest).orElse(null);
    String now = Instant.now().toString();
    if (wanted < earliest) {
      Ledger.Miss miss = new Ledger.Miss(now, partition.topic(), number, wanted, earliest);
      health.missed(miss);
      batch.note(miss);
      batch.jumpTo(number, earliest);
    } else if (mark != null && mark.offset() < latest && !mark.equals(disproven.get(partition))) {
      unproven.put(partition, mark);
    } else if (mark != null || wanted > latest) {
      long from =
          mark == null
              ? latest
              : firstReplaced(partition, mark, earliest, Math.min(wanted, latest));
      // On the models topic, compaction too takes records away.
      boolean compacted = batch.topic().equals(Topic.MODELS) && wanted <= latest;
      if (mark == null || (from <= mark.offset() && !compacted)) {
        Ledger.Cut cut = new Ledger.Cut(now, partition.topic(), number, from, wanted);
        health.warn(cut.describe());
        batch.note(cut);
      }
      batch.jumpTo(number, from);
    }
  }

  private long firstReplaced(TopicPartition partition, Ledger.Mark mark, long earliest, long end) {
    try (LogProbe probe = new LogProbe(settings, partition)) {
      return probe.firstReplaced(mark, earliest, end);
    }
  }
}
