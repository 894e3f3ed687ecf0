package org.affectstream.runtime.streams;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.affectstream.schemas.ClientSettings;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/**
 * Streams' usual clients, but for a consumer that polls slowly while nothing comes, a producer that
 * flushes once for each commit, and an admin that fits changelogs to the cluster.
 *
 * <p>A long poll nearly always returns the moment a record comes, but now and then sits out its
 * time. So polls are short while records come, and long only in a real pause, which saves CPU.
 */
final class IdlingClients implements KafkaClientSupplier {
  private static final Duration IDLE_AFTER = Duration.ofSeconds(2);

  private static final Duration IDLE_POLL = Duration.ofMillis(250);

  /** A processor cannot reach its consumer, but runs on the same thread. */
  private static final ThreadLocal<Map<TopicPartition, Long>> SKIPS =
      ThreadLocal.withInitial(HashMap::new);

  private final ClientSettings settings;
  private final StallWatch stalls;

  IdlingClients(ClientSettings settings, StallWatch stalls) {
    this.stalls = stalls;
    this.settings = settings;
  }

  /** Has this thread's consumer go on from that offset, unless it is already past it. */
  static void skipTo(TopicPartition partition, long offset) {
    SKIPS.get().put(partition, offset);
  }

  private static void skipAsAsked(Consumer<byte[], byte[]> consumer) {
    Map<TopicPartition, Long> asked = SKIPS.get();
    try {
      asked.forEach(
          (partition, offset) -> {
            if (consumer.assignment().contains(partition)
                && consumer.position(partition, Duration.ZERO) < offset) {
              consumer.seek(partition, offset);
            }
          });
    } catch (TimeoutException positionUnknown) {
      // The processor then passes over the records one by one.
    } finally {
      asked.clear();
    }
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer()) {
      private long lastRecordNanos = System.nanoTime();

      @Override
      public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        stalls.watch(Thread.currentThread());
        skipAsAsked(this);
        // Paused partitions mean a restoration or a full buffer: there is work to come back to.
        boolean idle =
            System.nanoTime() - lastRecordNanos >= IDLE_AFTER.toNanos()
                && !timeout.isZero()
                && !assignment().isEmpty()
                && paused().isEmpty();
        ConsumerRecords<byte[], byte[]> records =
            super.poll(Commits.ofThisThread().beforePoll(idle ? IDLE_POLL : timeout));
        if (!records.isEmpty()) {
          lastRecordNanos = System.nanoTime();
        }
        return records;
      }
    };
  }

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return ChangelogSettings.fitting(settings, Admin.create(config));
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    return new OneFlushProducer(config);
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return getRestoreConsumer(config);
  }
}
