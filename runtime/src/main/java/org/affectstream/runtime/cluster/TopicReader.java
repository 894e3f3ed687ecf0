package org.affectstream.runtime.cluster;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Looks at committed records without joining a group, so it leaves no trace. For one thread. */
public final class TopicReader implements AutoCloseable {
  private final ClientSettings settings;
  private final KafkaConsumer<String, byte[]> consumer;
  private Map<TopicPartition, Long> ends = Map.of();

  public TopicReader(ClientSettings settings) {
    Properties defaults = new Properties();
    // After a seek, a fetch must wait for the one in flight.
    defaults.put("fetch.max.wait.ms", "100");
    defaults.put("default.api.timeout.ms", String.valueOf(Cluster.timeoutMillis(settings)));
    this.settings = settings;
    this.consumer = new KafkaConsumer<>(settings.consumerProperties(defaults));
  }

  public boolean exists(Topic<?> topic) {
    return !partitions(List.of(topic)).isEmpty();
  }

  /** Goes to the oldest record of these topics, or past the newest. */
  public void follow(List<Topic<?>> topics, boolean fromStart) {
    List<TopicPartition> partitions = assign(partitions(topics));
    (fromStart ? consumer.beginningOffsets(partitions) : ends).forEach(consumer::seek);
  }

  /** Goes to these offsets. */
  public void followFrom(Map<TopicPartition, Long> offsets) {
    assign(List.copyOf(offsets.keySet()));
    offsets.forEach(consumer::seek);
  }

  /** Goes to the first record of the topic that was sent at this time or later. */
  public void followSince(Topic<?> topic, Instant time) {
    List<TopicPartition> partitions = assign(partitions(List.of(topic)));
    ends.forEach(consumer::seek);
    consumer
        .offsetsForTimes(
            partitions.stream()
                .collect(
                    Collectors.toMap(partition -> partition, partition -> time.toEpochMilli())))
        .forEach(
            (partition, found) -> {
              if (found != null) {
                consumer.seek(partition, found.offset());
              }
            });
  }

  public ConsumerRecords<String, byte[]> poll(Duration timeout) {
    return consumer.poll(timeout);
  }

  /** Whether all has been read that was there when the following began. */
  public boolean caughtUp() {
    return ends.entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
  }

  /** Hands over the records up to {@link #caughtUp}, or as many as come within the time. */
  public void catchUp(
      Duration timeout, java.util.function.Consumer<ConsumerRecord<String, byte[]>> each) {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (!caughtUp() && System.nanoTime() - deadline < 0) {
      poll(Duration.ofMillis(100)).forEach(each);
    }
  }

  /** When the oldest record that waits in these backlogs was sent. Empty if none waits. */
  public Optional<Instant> oldestWaiting(List<Backlog> backlogs) {
    List<Backlog> waiting = backlogs.stream().filter(backlog -> backlog.records() > 0).toList();
    assign(waiting.stream().map(Backlog::partition).toList());
    waiting.forEach(backlog -> consumer.seek(backlog.partition(), backlog.next()));
    List<Instant> sent = new ArrayList<>();
    catchUp(
        Duration.ofMillis(Cluster.timeoutMillis(settings)),
        record -> {
          sent.add(Instant.ofEpochMilli(record.timestamp()));
          TopicPartition partition = new TopicPartition(record.topic(), record.partition());
          consumer.pause(List.of(partition));
          ends.remove(partition);
        });
    return sent.stream().min(Comparator.naturalOrder());
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  private List<TopicPartition> assign(List<TopicPartition> partitions) {
    consumer.assign(partitions);
    consumer.resume(partitions);
    ends = new HashMap<>(consumer.endOffsets(partitions));
    return partitions;
  }

  private List<TopicPartition> partitions(List<Topic<?>> topics) {
    return topics.stream()
        .flatMap(topic -> consumer.partitionsFor(settings.topic(topic)).stream())
        .map(info -> new TopicPartition(info.topic(), info.partition()))
        .toList();
  }
}
