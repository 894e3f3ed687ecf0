package org.affectstream.store.sink;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.function.Predicate;
import org.affectstream.core.base.InputException;
import org.affectstream.runtime.events.DeadLetters;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.RegistryUnavailableException;
import org.affectstream.store.folder.ArchiveFormat;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Moves records from the topics to the archive. One thread at a time uses it, but any may ask for
 * its health.
 *
 * <p>Design. The archive's ledgers say where reading goes on; the consumer group only shares out
 * the partitions, and shows the lag. Every upset (a rebalance, a full disk, a registry that is
 * away, a topic made anew, a log cut short) is met in one way: stop fetching, store what is held,
 * and start again from the ledgers, as often as it takes.
 */
public final class Sink implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration RETRY_AFTER = Duration.ofSeconds(1);

  /**
   * Someone may be waiting for the data: store it this long after a session's end, or in a lull.
   */
  private static final Duration SOON = Duration.ofSeconds(2);

  private static final Duration BEHIND = Duration.ofSeconds(10);

  private final Path archive;
  private final Rolling rolling;
  private final Health health;
  private final Forgotten forgotten;
  private final Batches batches;
  private final Positions positions;
  private final Broker broker;
  private final Refusals refusals;
  private final KafkaConsumer<byte[], byte[]> consumer;

  private final Alarm retry = new Alarm();
  private final Alarm lull = new Alarm();
  private final Alarm sessionEnded = new Alarm();

  private boolean behind;
  private boolean joined;
  private boolean inStep;

  public Sink(ClientSettings settings, Path archive, Health health) {
    this.archive = archive;
    this.health = health;
    rolling = Rolling.of(settings);
    forgotten = new Forgotten(settings, archive, health);
    batches =
        new Batches(
            settings, archive, forgotten, health::warn, () -> sessionEnded.setUnlessSet(SOON));
    consumer =
        new KafkaConsumer<>(
            consumerProperties(settings), new ByteArrayDeserializer(), new ByteArrayDeserializer());
    broker = new Broker(settings);
    refusals = new Refusals(settings, broker);
    positions = new Positions(settings, batches, broker, health);
    consumer.subscribe(batches.topics(), new Rebalances());
  }

  /** Does a moment's work. It throws only for what waiting cannot mend. */
  public void step() {
    try {
      if (joined && !inStep && !retry.isWaiting()) {
        startFromLedgers();
      }
      take(consumer.poll(POLL));
      checkFolder();
      if (inStep && (positions.aTopicIsNew() || forgotten.hasNews())) {
        stopFetching();
      }
      if (inStep) {
        boolean all = lull.rings() || sessionEnded.rings();
        store(batch -> all || batch.isDue(rolling));
      }
    } catch (OffsetOutOfRangeException e) {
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

  /** Whether the last step read records that had waited on their topic for many seconds. */
  public boolean isBehind() {
    return behind;
  }

  /** Reads all that has been committed so far, and stores it. It throws if it cannot. */
  public void drain() {
    drain(Drain.PATIENT);
  }

  /** Drains as far as the broker and the disk allow. */
  public void drainBeforeStop() {
    try {
      drain(Drain.BEFORE_STOP);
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
    batches.discard();
    try (broker;
        refusals;
        forgotten) {
      consumer.close(CloseOptions.timeout(Duration.ofSeconds(2)));
    }
  }

  private static Properties consumerProperties(ClientSettings settings) {
    Properties defaults = new Properties();
    defaults.put("group.id", settings.group("store"));
    defaults.put("fetch.min.bytes", String.valueOf(1 << 20));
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
    long sentLongAgo = System.currentTimeMillis() - BEHIND.toMillis();
    behind =
        records.partitions().stream()
            .anyMatch(partition -> records.records(partition).get(0).timestamp() < sentLongAgo);
    // The ends of transactions take up offsets too, so a partition can move on without records.
    records
        .nextOffsets()
        .forEach((partition, next) -> take(partition, records.records(partition), next.offset()));
    if (!records.nextOffsets().isEmpty()) {
      lull.set(SOON);
    }
    if (inStep) {
      refusals.send();
    }
  }

  private void take(
      TopicPartition partition, List<ConsumerRecord<byte[], byte[]>> fetched, long nextOffset) {
    List<ConsumerRecord<byte[], byte[]>> records = positions.newOf(partition, fetched);
    if (records == null) {
      stopFetching();
      return;
    }
    Batch<?> batch = batches.of(partition.topic());
    for (ConsumerRecord<byte[], byte[]> record : records) {
      try {
        if (record.value() != null) {
          batch.add(record);
        }
      } catch (RuntimeException e) {
        refusals.add(record, DeadLetters.reasonOrThrow(e));
      }
      batch.pass(record);
    }
    batch.reach(partition.partition(), nextOffset);
  }

  /** A folder that was deleted or unmounted must not be passed off as the archive that it was. */
  private void checkFolder() {
    if (!ArchiveFormat.isStamped(archive)) {
      batches.discard();
      stopFetching();
      health.warn(
          "THE ARCHIVE HAS GONE: "
              + archive
              + " was deleted, moved or unmounted while in use. It is made anew, from what the topics still hold");
      ArchiveFormat.create(archive);
    }
  }

  private void store(Predicate<Batch<?>> wanted) {
    checkFolder();
    refusals.send();
    batches.forEach(
        (topic, batch) -> {
          if (!batch.isEmpty() && wanted.test(batch)) {
            Map<TopicPartition, OffsetAndMetadata> stored = new HashMap<>();
            batch
                .store(forgotten::isOutdated)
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
    forgotten.startOver();
    positions.startFromLedgers(assigned);
    for (TopicPartition partition : assigned) {
      long position = batches.position(partition);
      consumer.seek(partition, positions.fetchFrom(partition));
      // Without an offset for each partition, the group's lag would be unknown.
      consumer.commitAsync(
          Map.of(partition, new OffsetAndMetadata(position)), (offsets, failure) -> {});
    }
    consumer.resume(assigned);
    inStep = true;
    health.working();
  }

  private void drain(Drain drain) {
    try {
      Map<TopicPartition, Long> ends = broker.offsets(consumer.assignment(), OffsetSpec.latest());
      drain.run(() -> unread(ends), this::step);
    } finally {
      store(batch -> true);
    }
  }

  private long unread(Map<TopicPartition, Long> ends) {
    return consumer.assignment().stream()
            .mapToLong(
                partition ->
                    Math.max(0, ends.getOrDefault(partition, 0L) - positions.fetchFrom(partition)))
            .sum()
        + (joined && !inStep ? 1 : 0);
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
      batches.discard();
      stopFetching();
      joined = false;
    }
  }
}
