package org.affectstream.runtime.streams;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads again what a stage has processed of its input topic. It throws if the broker is away. */
public class InputLog {
  private static final Logger LOG = LoggerFactory.getLogger(InputLog.class);
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final Duration POLL = Duration.ofMillis(100);

  private final ClientSettings settings;
  private final String stage;
  private final String topic;

  public InputLog(ClientSettings settings, String stage, Topic<?> topic) {
    this(settings, stage, settings.topic(topic));
  }

  /** For one of the stage's internal topics, by its full name. */
  public InputLog(ClientSettings settings, String stage, String topic) {
    this.settings = settings;
    this.stage = stage;
    this.topic = topic;
  }

  /**
   * Has the calling thread's stage read on from that record, since passing over a week's records
   * would take hours. It returns false, and does nothing, if the broker has lost the record.
   */
  public boolean skipTo(int partition, RecordMark mark) {
    try (Partition log = new Partition(partition)) {
      boolean held = log.holds(mark);
      if (held) {
        IdlingClients.skipTo(log.partition, mark.offset());
      }
      return held;
    }
  }

  /**
   * Gives the processed records from that offset on.
   *
   * @param answered the newest record that gave output, which counts if the group's offset is gone
   */
  public void readProcessed(
      int partition,
      long from,
      Optional<RecordMark> answered,
      Consumer<ConsumerRecord<byte[], byte[]>> each) {
    try (Partition log = new Partition(partition)) {
      OffsetAndMetadata committed = log.committed();
      long until = committed == null ? 0 : committed.offset();
      int newestEpoch =
          committed == null ? Integer.MAX_VALUE : committed.leaderEpoch().orElse(Integer.MAX_VALUE);
      if (answered.isPresent() && answered.get().offset() >= until && log.holds(answered.get())) {
        until = answered.get().offset() + 1;
        newestEpoch = Integer.MAX_VALUE;
      }
      if (log.start > from || log.end < until) {
        LOG.warn(
            "The broker no longer has the last records that were processed from {}. Its open sessions go on as after a gap",
            log.partition);
      }
      // Records of a later leader have taken the place of lost ones, and are still to be processed.
      int limit = newestEpoch;
      log.read(
          from,
          until,
          record -> {
            if (record.leaderEpoch().orElse(0) <= limit) {
              each.accept(record);
            }
          });
    }
  }

  /** It asks for the group's offset, but neither joins the group nor commits. */
  private Properties properties() {
    Properties properties = settings.consumerProperties(new Properties());
    properties.put("group.id", settings.group(stage));
    properties.remove("group.instance.id");
    properties.put("isolation.level", "read_committed");
    properties.put("enable.auto.commit", "false");
    properties.put("auto.offset.reset", "none");
    return properties;
  }

  private final class Partition implements AutoCloseable {
    final TopicPartition partition;
    final KafkaConsumer<byte[], byte[]> consumer;
    final long start;
    final long end;

    Partition(int number) {
      partition = new TopicPartition(topic, number);
      consumer =
          new KafkaConsumer<>(
              properties(), new ByteArrayDeserializer(), new ByteArrayDeserializer());
      try {
        start = consumer.beginningOffsets(Set.of(partition), PATIENCE).getOrDefault(partition, 0L);
        end = consumer.endOffsets(Set.of(partition), PATIENCE).getOrDefault(partition, 0L);
        consumer.assign(Set.of(partition));
      } catch (RuntimeException e) {
        close();
        throw e;
      }
    }

    @Nullable OffsetAndMetadata committed() {
      return consumer.committed(Set.of(partition), PATIENCE).get(partition);
    }

    boolean holds(RecordMark mark) {
      List<RecordMark> found = new ArrayList<>();
      read(mark.offset(), mark.offset() + 1, record -> found.add(RecordMark.of(record)));
      return found.contains(mark);
    }

    void read(long from, long until, Consumer<ConsumerRecord<byte[], byte[]>> each) {
      long position = Math.max(from, start);
      long movedNanos = System.nanoTime();
      consumer.seek(partition, position);
      while (position < Math.min(until, end)) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
          if (record.offset() < until) {
            each.accept(record);
          }
        }
        long next = consumer.position(partition, PATIENCE);
        if (next > position) {
          position = next;
          movedNanos = System.nanoTime();
        } else if (System.nanoTime() - movedNanos > PATIENCE.toNanos()) {
          throw new TimeoutException("cannot read " + partition + " from offset " + position);
        }
      }
    }

    @Override
    public void close() {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }
}
