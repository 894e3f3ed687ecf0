package org.affectstream.producer.mark;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.producer.send.Markers;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;

/**
 * Finds which session each headset was sending at one moment. Only the samples topic says so at
 * once, so a few seconds of it are read, and only a few chunks of each headset are decoded.
 */
final class Lookout implements AutoCloseable {
  /** A running headset sends a chunk at least this often. */
  static final Duration BEAT = Duration.ofMillis(1500);

  /** A headset that has just ended or fallen silent is looked for this far back. */
  private static final Duration LOOK_BACK = Duration.ofSeconds(15);

  /** Clocks that differ by less cannot be told from a slow network. */
  private static final Duration PLAIN_SKEW = Duration.ofSeconds(5);

  private static final Duration READING_PATIENCE = Duration.ofSeconds(10);
  private static final Duration POLL = Duration.ofMillis(20);
  private static final double HURRIED_PACE = 1.5;

  /** One headset's first record in the stretch that was read, and those around the moment. */
  private static final class Seen {
    final ConsumerRecord<String, byte[]> first;
    ConsumerRecord<String, byte[]> nearest;
    ConsumerRecord<String, byte[]> newest;

    Seen(ConsumerRecord<String, byte[]> record) {
      first = record;
      nearest = record;
      newest = record;
    }
  }

  private final Deserializer<SampleChunk> chunks;
  private final KafkaConsumer<String, byte[]> consumer;
  private final String topic;
  private final Set<String> headsets;

  /**
   * @param headsets ids, or "*" for all
   */
  Lookout(ClientSettings settings, Deserializer<SampleChunk> chunks, Set<String> headsets) {
    Properties defaults = new Properties();
    // After a seek, a fetch must wait for the one in flight.
    defaults.put("fetch.max.wait.ms", "20");
    defaults.put("max.poll.records", "5000");
    defaults.put("default.api.timeout.ms", String.valueOf(Cluster.timeoutMillis(settings)));
    this.chunks = chunks;
    this.headsets = headsets;
    topic = settings.topic(Topic.SAMPLES);
    consumer = new KafkaConsumer<>(settings.consumerProperties(defaults));
  }

  /**
   * By headset: its last chunk sent by that moment on this computer's clock, or else one that it is
   * sending now.
   */
  Map<String, Sighting> at(Instant moment) {
    Instant now = Instant.now();
    Instant past = moment.isAfter(now) ? now : moment;
    Map<String, Sighting> found = new TreeMap<>(sent(past, BEAT));
    if (!isComplete(found.keySet())) {
      arriving().forEach(found::putIfAbsent);
    }
    if (!isComplete(found.keySet())) {
      sent(past, LOOK_BACK).forEach(found::putIfAbsent);
    }
    return found;
  }

  /** By headset: a chunk that arrives within a moment from now. */
  Map<String, Sighting> arriving() {
    List<TopicPartition> partitions = assignAll();
    consumer.endOffsets(partitions).forEach(consumer::seek);
    Map<String, Sighting> found = new TreeMap<>();
    boolean toAll = headsets.contains(Markers.ALL_HEADSETS);
    long deadline = System.nanoTime() + BEAT.toNanos();
    while (System.nanoTime() - deadline < 0 && (toAll || !isComplete(found.keySet()))) {
      for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
        if (isWanted(record) && !found.containsKey(record.key())) {
          Instant arrived = Instant.now();
          Duration skew = Duration.between(arrived, timeOf(record));
          (skew.abs().compareTo(PLAIN_SKEW) > 0
                  ? sight(record, arrived, skew, false)
                  : sight(record, timeOf(record), Duration.ZERO, false))
              .ifPresent(sighting -> found.put(record.key(), sighting));
        }
      }
    }
    return found;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  /** Leaves out a producer whose clock is ahead, since its records' times mean another moment. */
  private Map<String, Sighting> sent(Instant moment, Duration lookBack) {
    Map<String, Seen> seen = new HashMap<>();
    read(
        moment.minus(lookBack),
        moment.plus(PLAIN_SKEW).plus(BEAT),
        record -> {
          Seen headset = seen.computeIfAbsent(record.key(), unused -> new Seen(record));
          headset.newest = record;
          if (!timeOf(record).isAfter(moment)) {
            headset.nearest = record;
          }
        });
    Instant future = Instant.now().plus(PLAIN_SKEW);
    Map<String, Sighting> found = new HashMap<>();
    seen.forEach(
        (id, headset) -> {
          if (!timeOf(headset.newest).isAfter(future)) {
            sight(headset.nearest, timeOf(headset.nearest), Duration.ZERO, isHurried(headset))
                .ifPresent(sighting -> found.put(id, sighting));
          }
        });
    return found;
  }

  private boolean isHurried(Seen headset) {
    Optional<Instant> from = decode(headset.first).map(SampleChunk::getTime);
    Optional<Instant> to = decode(headset.newest).map(SampleChunk::getTime);
    long sendingMillis = headset.newest.timestamp() - headset.first.timestamp();
    return from.isPresent()
        && to.isPresent()
        && Duration.between(from.get(), to.get()).toSeconds() - 1
            > HURRIED_PACE * sendingMillis / 1000;
  }

  private void read(Instant from, Instant to, Consumer<ConsumerRecord<String, byte[]>> each) {
    List<TopicPartition> partitions = assignAll();
    Map<TopicPartition, Long> unread = new HashMap<>(consumer.endOffsets(partitions));
    unread.forEach(consumer::seek);
    long since = Math.max(0, from.toEpochMilli());
    consumer
        .offsetsForTimes(partitions.stream().collect(Collectors.toMap(one -> one, one -> since)))
        .forEach(
            (partition, first) -> {
              if (first != null) {
                consumer.seek(partition, first.offset());
              }
            });
    long deadline = System.nanoTime() + READING_PATIENCE.toNanos();
    unread.entrySet().removeIf(end -> consumer.position(end.getKey()) >= end.getValue());
    while (!unread.isEmpty() && System.nanoTime() - deadline < 0) {
      for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
        if (isWanted(record)) {
          each.accept(record);
        }
        TopicPartition partition = new TopicPartition(topic, record.partition());
        if (timeOf(record).isAfter(to) && unread.remove(partition) != null) {
          consumer.pause(List.of(partition));
        }
      }
      unread.entrySet().removeIf(end -> consumer.position(end.getKey()) >= end.getValue());
    }
  }

  private List<TopicPartition> assignAll() {
    List<TopicPartition> partitions = new ArrayList<>();
    consumer
        .partitionsFor(topic)
        .forEach(info -> partitions.add(new TopicPartition(topic, info.partition())));
    if (partitions.isEmpty()) {
      throw new IllegalStateException("there is no topic " + topic);
    }
    consumer.assign(partitions);
    consumer.resume(partitions);
    return partitions;
  }

  private boolean isComplete(Collection<String> found) {
    return headsets.stream()
        .allMatch(id -> id.equals(Markers.ALL_HEADSETS) ? !found.isEmpty() : found.contains(id));
  }

  private boolean isWanted(ConsumerRecord<String, byte[]> record) {
    return record.key() != null
        && (headsets.contains(Markers.ALL_HEADSETS) || headsets.contains(record.key()));
  }

  private Optional<Sighting> sight(
      ConsumerRecord<String, byte[]> record, Instant sent, Duration skew, boolean hurried) {
    try {
      return decode(record).map(chunk -> Sighting.of(chunk, sent, skew, hurried));
    } catch (InputException | IllegalArgumentException unsound) {
      return Optional.empty(); // The stages report such a chunk.
    }
  }

  private Optional<SampleChunk> decode(ConsumerRecord<String, byte[]> record) {
    try {
      synchronized (chunks) {
        return Optional.ofNullable(chunks.deserialize(topic, record.value()));
      }
    } catch (SerializationException unreadable) {
      return Optional.empty();
    }
  }

  private static Instant timeOf(ConsumerRecord<String, byte[]> record) {
    return Instant.ofEpochMilli(record.timestamp());
  }
}
