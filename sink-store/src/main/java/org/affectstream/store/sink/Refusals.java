package org.affectstream.store.sink;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import org.affectstream.runtime.events.DeadLetters;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.DeadLetter;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Sends a dead letter for each record that the sink cannot read, once. The sink reads a record
 * again after a crash, so each transaction of letters also notes, as a consumer group's offsets,
 * how far the letters have got.
 */
final class Refusals implements AutoCloseable {
  private final ClientSettings settings;
  private final Broker broker;
  private final String group;
  private final List<DeadLetter> waiting = new ArrayList<>();
  private @Nullable KafkaProducer<String, byte[]> producer;

  Refusals(ClientSettings settings, Broker broker) {
    this.settings = settings;
    this.broker = broker;
    group = settings.group("store-refusals");
  }

  void add(ConsumerRecord<byte[], byte[]> record, String reason) {
    waiting.add(
        DeadLetters.of(
            "store",
            record.topic(),
            record.partition(),
            record.offset(),
            record.key(),
            record.value(),
            reason));
  }

  /** After an exception, the letters are still waiting. */
  void send() {
    if (waiting.isEmpty()) {
      return;
    }
    Map<TopicPartition, OffsetAndMetadata> reported = broker.groupOffsets(group);
    waiting.removeIf(
        letter -> {
          OffsetAndMetadata next = reported.get(origin(letter));
          return next != null && letter.getOffset() < next.offset();
        });
    try {
      if (!waiting.isEmpty()) {
        sendInOneTransaction();
      }
      waiting.clear();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  @Override
  public void close() {
    if (producer != null) {
      producer.close(Duration.ofSeconds(1));
      producer = null;
    }
  }

  @SuppressWarnings({
    "FutureReturnValueIgnored",
    "removal"
  }) // The commit reports failed sends; the group has no members to ask.
  private void sendInOneTransaction() {
    if (producer == null) {
      Properties properties = new Properties();
      properties.put("transactional.id", group + "-" + UUID.randomUUID());
      properties.put("transaction.timeout.ms", "10000");
      properties.put("max.block.ms", "15000");
      producer = new KafkaProducer<>(settings.producerProperties(properties));
      producer.initTransactions();
    }
    String topic = settings.topic(Topic.DEAD_LETTERS);
    Serializer<DeadLetter> serializer = settings.serde(Topic.DEAD_LETTERS).serializer();
    Map<TopicPartition, OffsetAndMetadata> reported = new HashMap<>();
    producer.beginTransaction();
    for (DeadLetter letter : waiting) {
      producer.send(
          new ProducerRecord<>(
              topic, DeadLetters.key(letter), serializer.serialize(topic, letter)));
      reported.put(origin(letter), new OffsetAndMetadata(letter.getOffset() + 1));
    }
    producer.sendOffsetsToTransaction(reported, new ConsumerGroupMetadata(group));
    producer.commitTransaction();
  }

  private static TopicPartition origin(DeadLetter letter) {
    return new TopicPartition(letter.getTopic(), letter.getPartition());
  }
}
