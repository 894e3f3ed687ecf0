package org.affectstream.web.live;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;

/**
 * Reads committed records without a group, in bounded memory, decoding only on request. For one
 * thread.
 */
final class Tap implements AutoCloseable {
  private final ClientSettings settings;
  private final KafkaConsumer<String, byte[]> consumer;
  private final Map<String, Deserializer<? extends SpecificRecord>> decoders = new HashMap<>();

  Tap(ClientSettings settings) {
    this(settings, new Properties());
  }

  /** For one who never moves: it asks less often while nothing comes, but a seek has to wait. */
  static Tap steady(ClientSettings settings) {
    Properties defaults = new Properties();
    defaults.put("fetch.max.wait.ms", "3000");
    return new Tap(settings, defaults);
  }

  /** For one scan that someone waits for: it does not linger on a partition that has no more. */
  static Tap brief(ClientSettings settings) {
    Properties defaults = new Properties();
    defaults.put("fetch.max.wait.ms", "20");
    return new Tap(settings, defaults);
  }

  private Tap(ClientSettings settings, Properties defaults) {
    defaults.put("fetch.max.bytes", String.valueOf(2 << 20));
    defaults.put("max.poll.records", "5000");
    defaults.put("default.api.timeout.ms", String.valueOf(Cluster.timeoutMillis(settings)));
    this.settings = settings;
    consumer = new KafkaConsumer<>(settings.consumerProperties(defaults));
  }

  List<TopicPartition> partitions(Collection<Topic<?>> topics) {
    List<TopicPartition> partitions = new ArrayList<>();
    for (Topic<?> topic : topics) {
      String name = settings.topic(topic);
      decoders.computeIfAbsent(name, unused -> settings.serde(topic).deserializer());
      consumer
          .partitionsFor(name)
          .forEach(info -> partitions.add(new TopicPartition(name, info.partition())));
    }
    return partitions;
  }

  /** Reads these partitions alone, from what is sent next. Returns where that is. */
  Map<TopicPartition, Long> followFromNow(Collection<TopicPartition> partitions) {
    consumer.assign(partitions);
    consumer.resume(partitions);
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    ends.forEach(consumer::seek);
    return ends;
  }

  void rewind(Topic<?> topic) {
    consumer.beginningOffsets(partitions(List.of(topic))).forEach(consumer::seek);
  }

  /** Goes back to what was sent since that time, if anything was. */
  void rewind(Topic<?> topic, Instant since) {
    consumer
        .offsetsForTimes(
            partitions(List.of(topic)).stream()
                .collect(Collectors.toMap(partition -> partition, unused -> since.toEpochMilli())))
        .forEach(
            (partition, first) -> {
              if (first != null) {
                consumer.seek(partition, first.offset());
              }
            });
  }

  /** Goes on with the partition of this record alone. */
  void narrowTo(ConsumerRecord<String, byte[]> record) {
    if (consumer.assignment().size() > 1) {
      consumer.assign(List.of(partitionOf(record)));
    }
  }

  ConsumerRecords<String, byte[]> poll(Duration timeout) {
    return consumer.poll(timeout);
  }

  /**
   * Hands over what was sent to the partitions in that time, or as much as comes within the
   * patience.
   */
  void scan(
      List<TopicPartition> partitions,
      Instant from,
      Instant to,
      Duration patience,
      Consumer<ConsumerRecord<String, byte[]>> each) {
    Map<TopicPartition, Long> unread = new HashMap<>(followFromNow(partitions));
    consumer
        .offsetsForTimes(
            partitions.stream()
                .collect(
                    Collectors.toMap(partition -> partition, partition -> from.toEpochMilli())))
        .forEach(
            (partition, first) -> {
              if (first != null) {
                consumer.seek(partition, first.offset());
              }
            });
    long deadline = System.nanoTime() + patience.toNanos();
    while (!unread.isEmpty() && System.nanoTime() - deadline < 0) {
      for (ConsumerRecord<String, byte[]> record : poll(Duration.ofMillis(100))) {
        each.accept(record);
        if (record.timestamp() > to.toEpochMilli()) {
          unread.remove(partitionOf(record));
          consumer.pause(List.of(partitionOf(record)));
        }
      }
      unread.entrySet().removeIf(end -> consumer.position(end.getKey()) >= end.getValue());
    }
  }

  /** Empty if it cannot be read; the stages report such records. */
  Optional<SpecificRecord> decode(ConsumerRecord<String, byte[]> record) {
    try {
      return Optional.ofNullable(
          Objects.requireNonNull(decoders.get(record.topic()))
              .deserialize(record.topic(), record.headers(), record.value()));
    } catch (SerializationException unreadable) {
      return Optional.empty();
    }
  }

  @Override
  public void close() {
    boolean interrupted = Thread.interrupted(); // or the consumer would refuse to close
    consumer.close(CloseOptions.timeout(Duration.ZERO));
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static TopicPartition partitionOf(ConsumerRecord<String, byte[]> record) {
    return new TopicPartition(record.topic(), record.partition());
  }
}
