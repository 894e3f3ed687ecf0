package org.affectstream.analysis.replay;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.function.BiConsumer;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Deserializer;

/** Reads what a replay's topologies commit. */
final class ReplayResults implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(50);

  private record Source(Topic<?> topic, Deserializer<? extends SpecificRecord> deserializer) {}

  private final ClientSettings settings;
  private final KafkaConsumer<String, byte[]> consumer;
  private final Map<String, Source> sources = new HashMap<>();
  private final BiConsumer<Topic<?>, SpecificRecord> each;

  ReplayResults(ClientSettings settings, BiConsumer<Topic<?>, SpecificRecord> each) {
    this.settings = settings;
    this.each = each;
    Replay.RESULTS.forEach(
        topic ->
            sources.put(
                settings.topic(topic), new Source(topic, settings.serde(topic).deserializer())));
    Properties defaults = new Properties();
    defaults.put("fetch.max.wait.ms", String.valueOf(POLL.toMillis()));
    consumer = new KafkaConsumer<>(settings.consumerProperties(defaults));
    List<TopicPartition> partitions =
        sources.keySet().stream()
            .flatMap(name -> consumer.partitionsFor(name).stream())
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList();
    consumer.assign(partitions);
    consumer.seekToBeginning(partitions);
  }

  /** Hands over what comes within the time, and says whether anything did. */
  boolean read(Duration wait) {
    boolean any = false;
    for (ConsumerRecord<String, byte[]> record : consumer.poll(wait)) {
      Source source = Objects.requireNonNull(sources.get(record.topic()));
      each.accept(
          source.topic(),
          source.deserializer().deserialize(record.topic(), record.headers(), record.value()));
      any = true;
    }
    return any;
  }

  /** Whether all has been handed over that lies before these offsets. */
  boolean hasReached(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
  }

  /** The partitions' ends. They count transactions whose last marks are still on their way. */
  Map<TopicPartition, Long> ends() {
    Map<TopicPartition, OffsetSpec> question = new HashMap<>();
    consumer.assignment().forEach(partition -> question.put(partition, OffsetSpec.latest()));
    try (Admin admin = Cluster.connect(settings)) {
      Map<TopicPartition, Long> ends = new HashMap<>();
      Cluster.await(settings, admin.listOffsets(question).all())
          .forEach((partition, end) -> ends.put(partition, end.offset()));
      return ends;
    }
  }

  @Override
  public void close() {
    consumer.close();
  }
}
