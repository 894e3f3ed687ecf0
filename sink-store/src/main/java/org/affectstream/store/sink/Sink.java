package org.affectstream.store.sink;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.function.Predicate;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.RegistryUnavailableException;
import org.affectstream.schemas.Topic;
import org.affectstream.store.folder.Ledger;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * Moves records from the topics to the archive. One thread uses it, but any may ask for its health.
 *
 * <p>Design. The archive's ledgers say where reading goes on; the consumer group only shares out
 * the partitions, and shows the lag. Every upset (a rebalance, a full disk, a registry that is
 * away, a topic made anew) is met in one way: stop fetching, store what is held, and start again
 * from the ledgers, as often as it takes.
 */
public final class Sink implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration RETRY_AFTER = Duration.ofSeconds(1);
  private static final Duration CHECK_TOPIC_IDS = Duration.ofSeconds(5);

  /**
   * Someone may be waiting for the data: store it this long after a session's end, or in a lull.
   */
  private static final Duration SOON = Duration.ofSeconds(2);

  /** A drain gives up when nothing has come for this long. */
  private static final Duration DRAIN_SILENCE = Duration.ofSeconds(30);

  /** Before a stop it gives up sooner, and also if the backlog is long: the next start reads it. */
  private static final Duration STOP_SILENCE = Duration.ofSeconds(5);

  private static final Duration STOP_LONGEST = Duration.ofSeconds(30);

  private final Rolling rolling;
  private final Health health;
  private final Map<String, Batch<?>> batches = new LinkedHashMap<>();
  private final Broker broker;
  private final Refusals refusals;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Set<TopicPartition> outOfRange = new HashSet<>();
  private final Alarm retry = new Alarm();
  private final Alarm lull = new Alarm();
  private final Alarm sessionEnded = new Alarm();
  private final Alarm topicIdCheck = new Alarm();
  private @Nullable KafkaFuture<Map<String, String>> topicIds;
  private boolean joined;
  private boolean inStep;

  public Sink(ClientSettings settings, Path archive, Health health) {
    this.health = health;
    rolling = Rolling.of(settings);
    for (Topic<?> topic : Topic.ALL) {
      batches.put(
          settings.topic(topic),
          topic.equals(Topic.SAMPLES)
              ? Batch.ofSamples(
                  settings, archive, health::warn, () -> sessionEnded.setUnlessSet(SOON))
              : Batch.ofEvents(settings, archive, topic));
    }
    consumer =
        new KafkaConsumer<>(
            consumerProperties(settings), new ByteArrayDeserializer(), new ByteArrayDeserializer());
    broker = new Broker(settings);
    refusals = new Refusals(settings, broker);
    consumer.subscribe(batches.keySet(), new Rebalances());
  }

  /** Does a moment's work. It throws only for what waiting cannot mend. */
  public void step() {
    try {
      if (joined && !inStep && !retry.isWaiting()) {
        startFromLedgers();
      }
      take(consumer.poll(POLL));
      if (inStep) {
        checkTopicIds();
        boolean all = lull.rings() || sessionEnded.rings();
        store(batch -> all || batch.isDue(rolling));
      }
    } catch (OffsetOutOfRangeException e) {
      outOfRange.addAll(e.partitions());
      stopFetching();
    } catch (AuthenticationException | AuthorizationException e) {
      throw e;
    } catch (KafkaException
        | UncheckedIOException
        | InputException
        | RegistryUnavailableException e) {
      health.troubled(e);
      stopFetching();
      retry.set(RETRY_AFTER);
    }
  }

  /** Reads all that has been committed so far, and stores it. It throws if it cannot. */
  public void drain() {
    drain(DRAIN_SILENCE, new Alarm());
  }

  /** Drains as far as the broker and the disk allow. */
  public void drainBeforeStop() {
    Alarm overdue = new Alarm();
    overdue.set(STOP_LONGEST);
    try {
      drain(STOP_SILENCE, overdue);
    } catch (KafkaException
        | UncheckedIOException
        | InputException
        | RegistryUnavailableException e) {
      health.warn(
          "the archive could not catch up with the topics, and will at its next start: "
              + e.getMessage());
    }
  }

  @Override
  public void close() {
    batches.values().forEach(Batch::discard);
    try (broker;
        refusals) {
      consumer.close(CloseOptions.timeout(Duration.ofSeconds(2)));
    }
  }

  private static Properties consumerProperties(ClientSettings settings) {
    Properties defaults = new Properties();
    defaults.put("group.id", settings.group("store"));
    defaults.put("fetch.min.bytes", String.valueOf(1 << 20));
    defaults.put("fetch.max.wait.ms", "250");
    defaults.put("fetch.max.bytes", String.valueOf(8 << 20));
    defaults.put("max.poll.records", "2000");
    Properties properties = settings.consumerProperties(defaults);
    // Exactly once depends on these, whatever the user's file says.
    properties.put("isolation.level", "read_committed");
    properties.put("enable.auto.commit", "false");
    properties.put("auto.offset.reset", "none");
    return properties;
  }

  private void take(ConsumerRecords<byte[], byte[]> records) {
    for (TopicPartition partition : records.partitions()) {
      Batch<?> batch = batchOf(partition);
      for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
        try {
          if (record.value() != null) {
            batch.add(record);
          }
        } catch (SerializationException | InputException e) {
          refusals.add(batch.topic(), record, e.getMessage());
        }
        batch.reach(partition.partition(), record.offset() + 1);
      }
    }
    // The ends of transactions take up offsets too.
    records
        .nextOffsets()
        .forEach(
            (partition, next) -> batchOf(partition).reach(partition.partition(), next.offset()));
    if (!records.nextOffsets().isEmpty()) {
      lull.set(SOON);
    }
    if (inStep) {
      refusals.send();
    }
  }

  private void store(Predicate<Batch<?>> wanted) {
    refusals.send();
    batches.forEach(
        (topic, batch) -> {
          if (!batch.isEmpty() && wanted.test(batch)) {
            Map<TopicPartition, OffsetAndMetadata> stored = new HashMap<>();
            batch
                .store()
                .forEach(
                    (partition, offset) ->
                        stored.put(
                            new TopicPartition(topic, partition), new OffsetAndMetadata(offset)));
            if (stored.isEmpty()) {
              stopFetching();
            } else {
              health.stored();
              consumer.commitAsync(stored, (offsets, failure) -> {});
            }
          }
        });
  }

  private void stopFetching() {
    inStep = false;
    consumer.pause(consumer.assignment());
  }

  private void startFromLedgers() {
    store(batch -> true);
    Set<TopicPartition> assigned = consumer.assignment();
    Map<String, String> ids = Broker.await(broker.askTopicIds(batches.keySet()));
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
            seek(partition, first, latest.getOrDefault(partition, Long.MAX_VALUE)));
    consumer.resume(assigned);
    outOfRange.clear();
    topicIds = null;
    inStep = true;
    health.working();
  }

  private void seek(TopicPartition partition, long earliest, long latest) {
    Batch<?> batch = batchOf(partition);
    int number = partition.partition();
    long wanted = batch.position(number);
    if (wanted < earliest) {
      Ledger.Miss miss =
          new Ledger.Miss(Instant.now().toString(), partition.topic(), number, wanted, earliest);
      health.missed(miss);
      batch.note(miss);
      batch.reach(number, earliest);
    } else if (wanted > latest) {
      health.warn(
          "the broker has lost the end of "
              + partition
              + " (offsets from "
              + latest
              + "); the archive keeps its copy, and goes on from there");
      batch.reach(number, latest);
    }
    consumer.seek(partition, batch.position(number));
    // Without an offset for each partition, the group's lag would be unknown.
    consumer.commitAsync(
        Map.of(partition, new OffsetAndMetadata(batch.position(number))), (offsets, failure) -> {});
  }

  /** A topic that is made anew and soon as long as the old one would not be out of range. */
  private void checkTopicIds() {
    if (topicIds == null) {
      if (!topicIdCheck.isWaiting()) {
        topicIds = broker.askTopicIds(batches.keySet());
        topicIdCheck.set(CHECK_TOPIC_IDS);
      }
    } else if (topicIds.isDone()) {
      Map<String, String> ids =
          topicIds.isCompletedExceptionally() ? Map.of() : Broker.await(topicIds);
      topicIds = null;
      if (batches.entrySet().stream()
          .anyMatch(
              entry ->
                  ids.containsKey(entry.getKey())
                      && !entry.getValue().topicId().equals(ids.get(entry.getKey())))) {
        stopFetching();
      }
    }
  }

  private void drain(Duration longestSilence, Alarm overdue) {
    try {
      readToEnd(longestSilence, overdue);
    } finally {
      store(batch -> true);
    }
  }

  private void readToEnd(Duration longestSilence, Alarm overdue) {
    Map<TopicPartition, Long> ends = broker.offsets(consumer.assignment(), OffsetSpec.latest());
    Alarm silence = new Alarm();
    long least = Long.MAX_VALUE;
    for (long left = unread(ends); left > 0; left = unread(ends)) {
      if (left < least) {
        least = left;
        silence.set(longestSilence);
      }
      if (silence.rings() || overdue.rings()) {
        throw new KafkaException(left + " records are still to be read");
      }
      step();
    }
  }

  private long unread(Map<TopicPartition, Long> ends) {
    return consumer.assignment().stream()
        .mapToLong(
            partition ->
                Math.max(
                    0,
                    ends.getOrDefault(partition, 0L)
                        - batchOf(partition).position(partition.partition())))
        .sum();
  }

  private Batch<?> batchOf(TopicPartition partition) {
    return Objects.requireNonNull(batches.get(partition.topic()));
  }

  private final class Rebalances implements ConsumerRebalanceListener {
    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      // The consumer insists on a position at once; the real one comes from the ledger.
      partitions.forEach(partition -> consumer.seek(partition, 0));
      stopFetching();
      joined = true;
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      try {
        store(batch -> true);
      } catch (RuntimeException e) {
        health.troubled(e);
      }
      onPartitionsLost(partitions);
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
      batches.values().forEach(Batch::discard);
      stopFetching();
      joined = false;
    }
  }
}
