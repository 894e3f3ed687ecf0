package org.affectstream.producer.mark;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;

/** Reads what is sent to a topic from a given moment on. What cannot be read is passed over. */
final class Follower<V extends SpecificRecord> implements AutoCloseable {
  private final String topic;
  private final Instant since;
  private final Deserializer<V> deserializer;
  private final KafkaConsumer<String, byte[]> consumer;
  private final Deque<ConsumerRecord<String, byte[]>> fetched = new ArrayDeque<>();
  private boolean placed;

  Follower(ClientSettings settings, Topic<V> topic, Instant since) {
    this.topic = settings.topic(topic);
    this.since = since;
    this.deserializer = settings.serde(topic).deserializer();
    this.consumer = new KafkaConsumer<>(settings.consumerProperties(new Properties()));
  }

  /** The next event, if one comes in time. After an exception it can be called again. */
  Optional<V> next(Duration patience) {
    if (!placed) {
      place();
    }
    if (fetched.isEmpty()) {
      consumer.poll(patience).forEach(fetched::add);
    }
    if (fetched.isEmpty()) {
      return Optional.empty();
    }
    Optional<V> event = read(fetched.getFirst().value());
    fetched.removeFirst();
    return event;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  private Optional<V> read(byte[] value) {
    try {
      return Optional.ofNullable(deserializer.deserialize(topic, value));
    } catch (SerializationException e) {
      return Optional.empty();
    }
  }

  /** The ends are asked for first, so that nothing sent meanwhile is missed. */
  private void place() {
    Map<TopicPartition, Long> times = new HashMap<>();
    consumer
        .partitionsFor(topic)
        .forEach(
            info -> times.put(new TopicPartition(topic, info.partition()), since.toEpochMilli()));
    if (times.isEmpty()) {
      throw new IllegalStateException("there is no topic " + topic);
    }
    consumer.assign(times.keySet());
    Map<TopicPartition, Long> ends = consumer.endOffsets(times.keySet());
    Map<TopicPartition, OffsetAndTimestamp> firsts = consumer.offsetsForTimes(times);
    ends.forEach(
        (partition, end) -> {
          OffsetAndTimestamp first = firsts.get(partition);
          consumer.seek(partition, first == null ? end : first.offset());
        });
    placed = true;
  }
}
